"""What only the page for reliability prediction shows. `pages/prediction.py` puts these parts together.

`charts` draws the result, `editors` has the one tab of inputs, and `sending` opens the units under Availability.
"""
