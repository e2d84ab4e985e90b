"""Checks a folder tree of models."""
