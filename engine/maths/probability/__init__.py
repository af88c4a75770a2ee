"""Random variables, and the map from independent standard normals (normal space) to them."""
