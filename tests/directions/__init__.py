"""For each method, how every setting and column should move its headline. `test_directions` tries them all."""
