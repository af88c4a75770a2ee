"""What only the page for failure history shows. `pages/failures.py` puts these parts together.

`charts` draws the tags and the course in time, and `life_charts` the Weibull plot and the cost of replacing early.
`editors` has the tabs of inputs, `row_uses` lists what became of each work order, and `sending` is the Send menu.
"""
