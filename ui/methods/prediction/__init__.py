"""What only the page for reliability prediction shows. `pages/prediction.py` puts these parts together.

`charts` draws the result, and `editors` has the one tab of inputs.
"""
