"""Starts the dashboard: `streamlit run app.py`."""

from ui.shell import start

start()
