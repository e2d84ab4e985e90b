"""Turns elements into storeys, wall lines, junctions, spans, piers and openings."""
