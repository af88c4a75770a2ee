"""What only the page for the plant register shows. `pages/register.py` puts these parts together.

`charts` lists the page's charts and draws those of the leading items. `risk_matrix` and `spending_chart` draw the other
two, and `ranking` is the ranked table with its filters.
"""
