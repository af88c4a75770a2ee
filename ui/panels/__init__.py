"""The parts of a method page."""
