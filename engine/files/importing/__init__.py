"""Fills the tables of a case from the files that people really have.

A file passes through three folders. `formats` turns its bytes into sheets of cells. `layout` finds the table among
those cells, and proposes what each column is. `conversion` turns the cells of those columns into rows in the case's
units. `placing` then puts the rows into the case, and `tables` runs these steps for one or several tables.

`options` holds what the user has chosen, which overrules every proposal. `target` is the table to be filled, with the
headers by which its columns are known. `account` collects all that was left out, converted or refused.
"""
