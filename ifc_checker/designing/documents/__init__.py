"""Tells the architect what a proposal changes, and why: in words, as a schedule, as a page and as BCF topics."""
