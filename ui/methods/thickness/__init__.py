"""What only the page for wall thickness shows. `pages/thickness.py` puts these parts together."""
