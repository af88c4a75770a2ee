"""The vocabulary that every method and every page shares. Nothing here knows a particular method.

A `Case` (`case.py`) is settings and tables exactly as typed. A method declares its columns and tables with `schema.py`,
and `inputs.py` parses a case against those declarations, reporting what is wrong as the `Problem`s of `problems.py`.
`reasons.py` says which texts are a reason to leave a figure out.
`method.py` lists the parts that make up a method, and `result.py` what it gives back. `labels.py` puts a result into
the user's words, and `places.py` a problem. `summary.py` keeps what a result said, `changes.py` tells what changed
between two such summaries, and `headline_changes.py` gives the short change that stands under each headline.

The other files are things that can be done with any case: `edits.py`, `pairs.py` and `levers.py` change it,
`scenarios.py` and `comparison.py` keep and compare variants of it, and `made_on.py` holds a variant to its day.
`attachments.py` puts one case inside another, which reads it through `products.py`. `limits.py` and `size.py` bound it.
`sums.py` refuses money that could be read two ways, and `classing.py` finds the site's own words in a column.
"""
