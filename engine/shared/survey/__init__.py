"""A scored survey over a weighted tree: what `grey` and `fuzzy` have in common."""
