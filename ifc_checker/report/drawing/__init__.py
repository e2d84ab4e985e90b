"""What snapshots and the HTML report draw, in metres in the building's own frame."""
