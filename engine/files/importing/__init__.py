"""Tables from the files that people really have. What cannot be read with certainty is refused."""
