"""What only the page for JC failure probability shows. `pages/jc.py` puts these parts together."""
