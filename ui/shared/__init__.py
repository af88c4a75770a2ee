"""Charts and editors that several methods use, as in `engine/shared`.

`hierarchy_charts` and `hierarchy_editors` show the tree of weighted indicators, for AHP, grey and fuzzy.
`survey_charts` and `survey_editors` add the scores, for grey and fuzzy.
"""
