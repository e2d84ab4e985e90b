"""Adds the workbench. Functions defined in this file could not see its names, so they live in a module."""

import masonry_check_workbench

masonry_check_workbench.register()
