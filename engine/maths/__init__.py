"""The mathematics, on plain arrays. Nothing here knows a case, a table or a page.

Each loose file holds one technique, and opens with its method. Four packages together give a probability of
failure, and each builds on those before it: `formula` reads and evaluates a safety margin, `probability` maps its
variables to standard normals, `design_points` finds the likeliest failure, and `simulation` checks that by sampling.
The package `flow_line` stands apart: it gives the production of a line of repairable units with tanks.
"""
