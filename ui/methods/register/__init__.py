"""What only the page for plant register shows. `pages/register.py` puts these parts together."""
