"""Cases and tables in and out: JSON, links, CSV and xlsx."""
