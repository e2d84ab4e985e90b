"""Reads an IFC file into the model."""
