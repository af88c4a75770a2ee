"""Finds where a table stands on a sheet, and proposes what each of its columns is.

`proposal` chooses the sheet and tries the shapes that the table can have: `lists`, `score_sheets` and `matrices`.
They share `headers`, which matches a header with a column of the table, and `body`, which finds where the rows end.
`questions` checks the proposal against the cells, with `rivals` for two columns that fit one use and `units` for units
that stand apart or are missing. The outcome is the `Layout` of `found`. No cell is converted here.
"""
