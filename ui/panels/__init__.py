"""The parts of a page that serve every method.

From the top of a page down: `toolbar.py` has the title and the menus (`menu.py`, `open_menu.py`, `your_cases.py`,
`sharing.py`, `downloads.py`), and `joins.py` the cases that this one uses or serves. `headline.py` shows the verdict,
with `levers.py` beside it. Then come `charts.py`, and under `tabs.py` the `what_if.py`, `scenarios.py` and
`result_tables.py`, whose columns `fitting.py` arranges for a phone. `importing/` is the dialog that reads a user's
file, which `own_file.py` starts from the Overview. `publishing/` serves a publication's keeper and its readers.

`changes.py` tells what changed between two results, `reading_table.py` lays a table out for a reader, and `buttons.py`
has the buttons that change a case.
"""
