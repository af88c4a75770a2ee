"""Asking the experts: the organiser's menu, and the form that the panel answers."""
