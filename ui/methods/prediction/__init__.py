"""What only the page for reliability prediction shows. `pages/prediction.py` puts these parts together."""
