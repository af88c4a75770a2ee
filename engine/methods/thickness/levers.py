"""The date of the plan, and the assumptions that bring inspections forward."""

from collections.abc import Iterator

import numpy as np

from ...model.levers import Lever, even_stops, setting_lever, wide_stops
from ...shared.days import to_date
from ...text.wording import stated_percent
from .calculation import InspectionPlan
from .declarations import SETTINGS

_YEARS = 10  # The date's slider reaches this far each way, but not back past the latest reading.


def levers(plan: InspectionPlan) -> Iterator[Lever]:
    assumed = plan.assumed
    as_of = to_date(assumed.as_of)
    earliest = to_date(np.fmin(plan.locations["last_read"].max(), assumed.as_of))
    years = range(int(as_of[:4]) - _YEARS, int(as_of[:4]) + _YEARS)
    quarters = (f"{year:04}-{month:02}-01" for year in years for month in (1, 4, 7, 10))
    yield setting_lever(SETTINGS, "as_of", as_of, (day for day in quarters if day > earliest), str)
    factor = assumed.rate_factor
    yield setting_lever(SETTINGS, "rate_factor", factor, even_stops(1, max(2 * factor, 4)), "× {:g}".format)
    error = assumed.reading_error
    yield setting_lever(SETTINGS, "reading_error", error, wide_stops(error, 5), assumed.wall)
    yield setting_lever(SETTINGS, "alert_probability", assumed.alert, wide_stops(assumed.alert), stated_percent)
