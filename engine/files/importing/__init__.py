"""Fills the tables of a case from the files that people really have.

A file passes through three folders. `formats` turns its bytes into sheets of cells. `layout` finds the table among
those cells, and proposes what each column is. `conversion` turns the cells of those columns into rows in the case's
units. `placing` then puts the rows into the case, with `adding` to match them with the rows that are there. `tables`
runs these steps for one or several tables, and `read_back` sums up what came in.

`options` holds what the user has chosen, which overrules every proposal, and `remembered` keeps that with the case.
`target` is the table to be filled, with the headers by which its columns are known, and `names` and `non_data` help it
to know rows. `account` collects all that was left out, converted or refused.
"""
