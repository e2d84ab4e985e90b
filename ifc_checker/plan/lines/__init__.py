"""Stage 4: the pieces that may bear become wall lines, with their junctions, openings and ties, and an outline."""
