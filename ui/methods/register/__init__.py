"""What only the page for the plant register shows. `pages/register.py` puts these parts together.

`charts` lists the page's charts and draws those of the leading items. `outlook_charts`, `risk_matrix` and
`spending_chart` draw the others. `scope` and `ranking` are the two lists with their filters, and `editors` has the
input tabs, which ask for what a fresh list of equipment lacks.
"""
