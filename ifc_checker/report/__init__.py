"""The result of a check, and one writer per format."""
