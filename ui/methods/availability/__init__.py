"""What only the page for production availability shows. `pages/availability.py` puts these parts together.

`charts` draws the result, and takes the diagram of the train from `flow_diagram`. `editors` has the tab of units.
"""
