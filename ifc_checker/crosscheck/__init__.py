"""Tests what the plan claims by cutting through the file's own solids.

It is told what the plan claims, in the plain terms of `claims`, and knows nothing of materials, roles or the plan's
thresholds. `run.cross_check` makes the five checks: `solid`, `filled`, `closed`, `supported` and `once`.
"""
