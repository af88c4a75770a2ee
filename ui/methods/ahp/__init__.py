"""What only the page for AHP weights shows. `pages/ahp.py` puts these parts together."""
