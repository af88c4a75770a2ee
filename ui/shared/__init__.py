"""Charts and editors that several methods use, as in `engine/shared`.

The hierarchy of weighted indicators serves AHP, grey and fuzzy. The scored survey serves grey and fuzzy.
"""
