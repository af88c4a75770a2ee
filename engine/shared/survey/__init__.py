"""A scored survey over a weighted tree: what `grey` and `fuzzy` have in common.

A method supplies its `SurveyScale` and its `Bands`, which `declarations` defines along with the tables. `checks` has
the rules across those tables, and `assessment` grades the scores into a `Survey`. From that, `findings` makes the
result tables and notices, `hazards` names the very poor indicators that a mild average hides, and `levers` picks the
sliders. `what_if` puts two studies into tables and words: `shifts` moves the scores of one indicator at a time, and
`firmness` varies the panel and the weights. `sheet` helps the editor to keep the scores and the indicators in step.
`summary` gives what is compared between two results.
"""
