"""Stage 2: the runs are sorted into buildings, the floors of each are found, and the runs are cut at them."""
