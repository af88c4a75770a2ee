"""The sizes at which a tank is tried, and the loss at each."""

from ...maths.flow_line.estimates import TooBusyError
from ...model.levers import allowed, wide_stops
from .calculation import Production
from .declarations import BUFFER_HOURS

_USUAL_HOURS = (0, 2, 4, 6, 8, 12, 18, 24, 36, 48, 60, 72, 96, 120, 168, 240, 336, 504, 720)


def tank_sizes(now: float) -> list[float]:
    """Round sizes in hours, from none to a week or four times the present size, with that size among them."""
    most = max(4 * now, 168)
    larger = (hours for hours in wide_stops(max(now, 1), 4) if hours > _USUAL_HOURS[-1])
    return sorted(allowed(BUFFER_HOURS, (hours for hours in {now, *_USUAL_HOURS, *larger} if hours <= most)))


def loss_by_tank_size(production: Production, at: int) -> dict[float, float]:
    """The train's loss at each size of the tank after this section. Only its present size, if no other can be run."""
    train = production.plant.train
    sizes = tank_sizes(train.tanks[at])
    try:
        return dict(zip(sizes, production.losses_of([train.with_tank(at, hours) for hours in sizes]), strict=True))
    except TooBusyError:
        return {train.tanks[at]: production.loss}
