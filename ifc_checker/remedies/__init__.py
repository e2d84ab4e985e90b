"""Finds the change to the plan that mends a failure."""
