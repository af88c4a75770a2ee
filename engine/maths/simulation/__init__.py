"""Failure probabilities by sampling, as a check on JC. A seed gives the same figures on any number of cores.

`planning.simulate` is the entry point. It chooses among three techniques, `monte_carlo`, `importance` and `subset`,
with sample counts from `budget`. `regions` passes what the samples found to the search for design points, and back.
`system` has what all of them share, and `stages` gives each stage its random streams. `paired` compares two ages on the
same samples.

`pitfalls` and `narrow_branches` use samples for another purpose: to find where the probability of a formula, as it is
written, would mislead.

Points are columns in normal space, (variables, points), as in `design_points`. pf is a probability of failure, and cov
is its standard error over itself.
"""
