"""Checks the models in a folder tree: all at once, or each as it lands."""
