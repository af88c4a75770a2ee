"""Asking a panel of experts: the questions, the replies, and how they enter a case."""
