"""Shows what a change does to the reports of many models: record before it, record after it, and compare."""
