"""What only the page for fuzzy process risk shows. `pages/fuzzy.py` puts these parts together."""
