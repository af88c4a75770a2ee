"""What only the page for reliability allocation shows. `pages/allocation.py` puts these parts together."""
