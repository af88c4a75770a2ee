"""What only the page for grey correction shows. `pages/grey.py` puts these parts together."""
