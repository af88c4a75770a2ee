"""What is kept for each visitor, and how it outlives a rerun, a change of page and a reload."""
