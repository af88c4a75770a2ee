"""The weighted tree of indicators: all of `ahp`, and the first half of `grey` and `fuzzy`.

`declarations` has its tables, settings and results. `outline` reads the tree's shape from the indicators, and
`judgements` sorts the comparisons into a matrix for each group and expert. `weights` checks all that and turns it into
a `Hierarchy`, which the rest only read: `consistency` says whether the judgements agree and advises where they do not,
`findings` makes the result tables and notices, `levers` picks the inputs that become sliders, and `summary` gives what
is compared between two results.
"""
