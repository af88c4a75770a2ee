"""Widgets that change a case, for any method.

`table.py` edits any declared table. It draws `grid.py`, with the drop-down lists of `lists.py`, and hides unused
columns through `extras.py`. `matrix.py` shows a table of pairs as a square. `settings.py` has a field for each setting,
`pasting.py` keeps pasted rows apart from a sample's, and `attachments.py` joins one case to another. `folds.py` and
`classing.py` are small aids to a method's own editors.
"""
