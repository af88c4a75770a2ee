"""The mathematics, on plain arrays. Nothing here knows a case."""
