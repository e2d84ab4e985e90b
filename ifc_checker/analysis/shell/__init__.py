"""The shell method: walls as plane-stress finite elements, tied to one another and to the floors."""
