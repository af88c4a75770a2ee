"""The values and tables of a train's availability."""

from collections.abc import Iterator

import pandas as pd

from ...maths.flow_line.estimates import Estimate
from ...shared.frames import output_frame
from ...text.wording import listing
from .calculation import Production
from .declarations import OUTPUTS
from .plant import DAYS_A_YEAR, Plant

TOO_SMALL = "Too small to tell"


def values(production: Production) -> dict[str, object]:
    plant, loss, best = production.plant, production.loss, production.best_buy
    return {
        "availability": 1 - loss,
        "loss": loss,
        "loss_error": production.run.loss.error or 0.0,
        "loss_without_buffers": plant.train.loss_without_tanks,
        "lost_tonnes": plant.tonnes(loss),
        "lost_money": plant.money(loss),
        "bad_year": production.bad_year,
        "best_option": best.option.name if best else None,
        "years": production.run.years,
    }


def tables(production: Production) -> dict[str, pd.DataFrame]:
    plant = production.plant
    ranges = (
        (listing(unit.name for unit in units), units[0].failures, plant.tonnes(least), plant.tonnes(most))
        for units, least, most in production.rate_ranges
    )
    return {
        "options": output_frame(OUTPUTS["options"], _option_rows(production)),
        "units": output_frame(OUTPUTS["units"], _unit_rows(production)),
        "few_failures": output_frame(OUTPUTS["few_failures"], ranges),
        "attached": plant.attached.table(),
    }


def gain_cells(plant: Plant, gain: Estimate) -> tuple[float, float | None, float | None]:
    """The tonnes, their standard error where they are simulated, and the money."""
    return plant.tonnes(gain.value), None if gain.error is None else plant.tonnes(gain.error), plant.money(gain.value)


def remark(gain: Estimate) -> str | None:
    if not gain.is_told:
        return TOO_SMALL
    if gain.value > 0:
        return None
    return "Loses production" if gain.value < 0 else "Gains nothing"


def _option_rows(production: Production) -> Iterator[tuple[object, ...]]:
    for trial in production.options:
        option, gain = trial
        figures = *gain_cells(production.plant, gain), production.payback_years(trial), production.loss - gain.value
        yield option.name, option.cost, *figures, remark(gain)


def _unit_rows(production: Production) -> Iterator[tuple[object, ...]]:
    for unit, gain in production.unit_gains:
        row, (tonnes, error, _) = unit.row, gain_cells(production.plant, gain)
        stops = row.stops_per_hour * 24 * DAYS_A_YEAR
        figures = row.mtbf, row.repair_hours, 1 - row.loss, stops, tonnes, error
        yield unit.name, unit.record["section"], *figures, remark(gain)
