"""Widgets that change a case."""
