"""Random variables, and the map to them from independent standard normals u ("normal space").

The map has two stages. `nataf` gives the matrix that turns u into correlated standard normals z. Each of the
`distributions` then turns its own z into the value x with the same cdf. `space` joins the two, and puts a formula on
top as a `LimitState`, which is what the searches and the simulations work on.
"""
