"""What several methods use, so that no method has to import another.

The packages `hierarchy` and `survey` hold the weighted tree and the panel's scores of the AHP, grey and fuzzy methods.
`attached` evaluates the cases that another case holds, and `products` declares what they give it. `wall_limit` tells
which JC cases give no leak frequency, and `sent_figures` whether a row copied from a failure history has been edited.
`frequencies`, `coefficients` and `headers` declare columns and figures that appear in more than one method. `drivers`
is the table behind every tornado chart. `days`, `frames` and `slips` help with dates, DataFrames and likely typing
mistakes. `unit_rows` declares a row of like units with its spares, `following` lets such a row follow a failure
history, and `money` writes and reads sums in a case's currency.
"""
