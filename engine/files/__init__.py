"""Cases and tables on their way in and out.

`case_file.py` reads and writes the JSON case file, and the other forms of a case build on it: `links.py` packs it into
an address, `store.py` keeps it on the server, `entries.py` cuts it into blocks for a browser's storage, and
`workbook.py` spreads it over sheets. `loading.py` opens a case from any of these, or from `samples.py`.

`importing/` reads users' own tables, with `table_flags.py` as its command-line options. `matching.py` finds the case
that such a file fits, and `own_data.py` tells the user's rows from a sample's. `csv_export.py` and `result_json.py`
write results. `packing.py` unpacks data from outside within a limit, and `secret_keys.py` makes the secrets of links.
"""
