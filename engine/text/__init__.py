"""Numbers and dates as people type them, and figures as people read them."""
