"""The dashboard. It computes nothing itself, and asks `engine` for every figure.

`shell.py` draws the navigation from `routes.py`, and runs one file of `pages/`. That file declares a `MethodPage`
(`method_page.py`), which `views/` lays out for the engineer or for the reader of a link.

A view is built from `panels/`, which show results, and `editors/`, which change the case. Both serve any method. What
only one method needs is in `methods/`, and what a few need is in `shared/`. `charts/` and `report/` need no page.
`state/` holds the visitor's cases, and `experts/` the rounds of questions. Users' text always goes through `text.py`.
`formatting.py` writes out result tables, `method_notes.py` reads each method's formulas, and `published.py` has the
figures of the source papers.
"""
