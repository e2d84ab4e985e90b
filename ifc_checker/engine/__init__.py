"""Loads, validates and evaluates rule packs. Knows no code and no masonry."""
