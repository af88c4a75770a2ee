"""What only the page for reliability allocation shows. `pages/allocation.py` puts these parts together.

`charts` draws the result, and `editors` has the tabs of inputs, which change with the chosen scheme.
"""
