"""Makes one model of the files of a project, so that no later step knows of files. `run.py` has the steps in order."""
