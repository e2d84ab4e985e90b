"""BCF 2.1 and 3.0. Files of any version since 1.0 are read."""
