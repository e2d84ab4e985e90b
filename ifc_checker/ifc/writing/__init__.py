"""Writes a revised file, and one of its new members alone. Both keep the schema and the units of the original."""
