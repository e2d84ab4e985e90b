"""Stage 3: each piece gets its role. `rule.py` is the whole rule; the other files only measure what it asks."""

from ifc_checker.plan.released import forwarding

__getattr__ = forwarding("roles")
