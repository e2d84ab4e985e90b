"""The building as read from a file, and what the project file adds to it."""
