"""Plotly figures of results, for the pages and the report. Nothing here calls Streamlit.

`chart` defines how a method declares a chart, and what the chart is drawn from. `style` has the colours, axes and
common kinds of figure that give all charts one look. `drivers` draws the tornado chart of any method's what-if,
and `revisions` a publication's main figure over time. A method's own charts are in `ui/methods`.
"""
