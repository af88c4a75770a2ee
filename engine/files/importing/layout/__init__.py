"""Finds where a table stands on a sheet, and proposes what each of its columns is.

`proposal` chooses the sheet and tries the shapes that the table can have: `lists`, `score_sheets` and `matrices`.
They share `headers`, which matches a header with a column of the table, and `body`, which finds where the rows end.
The outcome is the `Layout` of `found`. No cell is converted here.
"""
