"""What only the JC page shows: its `charts`, and the `editors` of its tabs. `pages/jc.py` puts them together."""
