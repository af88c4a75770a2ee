"""The subcommands of `plantrisk`, which `cli.py` gathers.

`run.py` evaluates a case, `sharing.py` makes links and publishes, and `store.py` serves whoever runs the server.
`table_files.py` has the flags that bring files into a case. `common.py` opens the case that a command names, and turns
bad input into a message and an exit status.
"""
