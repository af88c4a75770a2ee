"""What only the page for wall thickness shows. `pages/thickness.py` puts these parts together.

`charts` draws the plan and single locations. `inspection_plan` lists the locations and their findings, and a click in
either list opens `location_dialog`, which explains one location and offers the edits that settle its flags. `editors`
adds help to the tables of readings and equipment.
"""
