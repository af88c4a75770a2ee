"""Finds design points by the first-order reliability method (FORM), which the JC method is a form of.

The variables are mapped to independent standard normals u ("normal space"). The design point is the point of the limit
state g(u) = 0 that is nearest the origin. Its distance is the reliability index β, and Φ(−β) approximates the
probability of failure. The textbook finds it by iterating from the mean, which can stall or stop at a far point with no
sign of trouble. Most of this package guards against that. Read the files in this order:

- `iteration` is the textbook iteration, with a line search, for many starts at once.
- `scan` gives fixed points along rays from the origin, which show roughly where failure lies.
- `search` is the entry point for one case. It iterates from the mean and from the scan, and keeps the nearest result.
- `approximations` gives the sensitivities α, SORM and the mean-value β.

A formula with min, max, abs or where is not smooth, and needs four more:

- `corners` solves one smooth piece by constrained minimisation.
- `minimising` chooses the pieces to solve in that way.
- `far_pieces` saves time by ruling out the pieces that are too far off to matter.
- `rare_branches` finds starts inside the branches of `where` that the scan missed.

A sweep needs β for many similar cases:

- `batch` is the entry point for those. It gives a few cases, the anchors, a full search.
- `between_anchors` solves the others quickly, starting from the anchors' design points.

Words and shapes that all the files share:

- Points are the columns of an array of shape (variables, points), usually named `u`. Distances in normal space are in
  standard deviations, and a point's *radius* is its distance from the origin.
- A point is *across* the limit state if it is on the other side from the origin. That means that it fails, unless the
  origin itself fails, in which case β is negative.
- A *switch* is a min, max or where. A *piece* is a region in which each switch keeps to one argument, so that the
  formula is smooth there. A *corner* is a design point on the border of a piece.
- `Branches` names a piece, or a wider region, by the argument that each of some switches passes on.
- *JC*, after the Joint Committee on Structural Safety, is short for the iteration in `iteration`. A *start* is a point
  from which it runs, and an *end* is where it stops. It *stalls* if it stops without converging.
- A *batch* is a limit state whose parameters are arrays, with one entry for each *case*. `batch.at(k)` is case k.
  `batch.at(indices)` evaluates column i of the points in case `indices[i]`.
"""
