"""Design points: the points of a limit state that are nearest the origin of normal space."""
