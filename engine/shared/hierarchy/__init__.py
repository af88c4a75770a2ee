"""The weighted tree: all of `ahp`, and the first half of `grey` and `fuzzy`."""
