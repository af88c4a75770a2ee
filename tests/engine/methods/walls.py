"""Short ways to build thickness cases."""

import datetime

from ...cases import case, column

STEEL = {"allowable": 138, "yield_strength": 240, "tensile_strength": 415}


def day(years):
    """Years after the start of 2012. Multiples of 4 are exact."""
    return (datetime.date(2012, 1, 1) + datetime.timedelta(round(years * 365.25))).isoformat()


def line(histories, as_of=12, equipment=None, locations=None, **settings):
    """One tag. A history maps years to walls, or lists walls that were read every 4 years up to year 12."""
    readings = [
        {"tag": "L", "cml": cml, "date": day(years), "thickness": wall}
        for cml, walls in histories.items()
        for years, wall in (walls.items() if isinstance(walls, dict) else zip((12, 8, 4, 0), walls[::-1], strict=False))
    ]
    return case(
        "thickness",
        {"as_of": None if as_of is None else day(as_of), **settings},
        readings=readings,
        equipment=[{"tag": "L", "class": "piping_2", "required": 6, **(equipment or {})}],
        locations=[{"tag": "L", "cml": cml, **cells} for cml, cells in (locations or {}).items()],
    )


def of(result, name):
    return column(result, "locations", name, "cml")


def flagged(result, code):
    return {cml for cml, flags in of(result, "flags").items() if code in flags.split(", ")}
