"""Turns the cells that a layout points to into the rows of a table.

`values` converts column by column, with `figures` for numbers and their units, `days` for dates and `meanings` for
codes. `formatting` and `totals` find the lines that are no data. `rows` assembles the rest, with `surveys` for wall
readings and `matrix_pairs` for a square matrix, and `unused` names what no table took. `saved` is the shorter way for
a workbook that plantrisk wrote itself. `currency` gives a case with none that of its first file.
"""
