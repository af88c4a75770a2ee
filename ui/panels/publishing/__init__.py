"""Publishing on the page.

`status.py` is the engineer's line under the title, and `menu.py` the first part of Share. Both publish what is typed
in `form.py`. `history.py` tells a reader about the revision that they are looking at, and about the others.
"""
