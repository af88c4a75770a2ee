"""Plotly figures of results, for the pages and the report. Nothing here calls Streamlit."""
