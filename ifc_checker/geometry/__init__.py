"""Axes, intervals, plan shapes and sections of solids. Nothing here guesses what a thing is for."""
