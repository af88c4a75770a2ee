"""Asking a panel of experts for scores and comparisons. `engine/experts` has the rules, and this has the screens.

The organiser makes a round in `menu.py`, and reads and takes its replies in `replies.py`. An expert follows a link
(`route.py`) to the form, which `form.py` serves and `form.js` draws in the browser.
"""
