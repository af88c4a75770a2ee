"""The printable report. `document.py` gathers a case's results and charts, and fills in `report.html.j2`."""
