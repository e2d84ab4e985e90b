"""Runs the steps in order, from a file to a report."""
