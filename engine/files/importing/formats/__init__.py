"""Turns the bytes of a file into sheets of cells, knowing nothing of the table that they are to fill.

`source` tells the format from the contents and calls its reader: `decoding` and `delimited` for text, or `html`,
`xlsx`, `xls` or `ods`. Each reader fills the `Sheet` of `cells`. `cell_formats` keeps what a number's format says about
it. `quantities` splits the text of one cell into its number and its unit, and `periods` finds a date in it.
`archive` streams the XML inside an xlsx or ods file, and `ods_styles` reads the latter's styles.
"""
