"""What only the page for failure history shows. `pages/failures.py` puts these parts together."""
