"""Loads, stiffness, shear distribution and resistance."""
