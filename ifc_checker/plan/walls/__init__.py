"""Stage 1: each wall of the file becomes straight runs, and each slab, beam and column a member."""
