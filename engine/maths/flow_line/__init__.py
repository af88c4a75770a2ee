"""What a line of repairable units loses, where tanks lie between its sections.

`rows` treats one row of like units as a Markov chain, and draws its history. `train` joins rows, sections and tanks,
and gives the exact loss where there is no tank. `flow` passes the rows' histories through the tanks, and `estimates`
decides how long to simulate and turns the outcome into a loss or a gain with its standard error.

Times are in hours. A flow is a share of the nameplate, so a volume is in hours of nameplate flow.
"""
