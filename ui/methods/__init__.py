"""Each method's own interface, in one package for each method, as in `engine/methods`.

`charts.py` holds a method's charts, which need no Streamlit and so also serve the report. `editors.py` holds its
input tabs, where the general table editor is not enough. Further files are panels that only this page shows.
"""
