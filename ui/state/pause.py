"""After an edit, the rest of a page waits until the browser has had time to paint the new figures.

The browser is busy for about a tenth of a second at the start of each run. It then draws all that has arrived before
it paints any of it, so a figure that came together with a chart would wait for Plotly.
"""

import time
from dataclasses import dataclass

from engine import Case

from .jobs import allow_next_run
from .priorities import await_turn, step_aside
from .workspace import Workspace

_BROWSER_BUSY_SECONDS = 0.13  # from the start of a run
_SHORTEST_SECONDS = 0.04  # The browser also gathers what arrives close together.
_LONGEST_WAIT_SECONDS = 0.5  # for a turn, so that a row of long what-ifs cannot leave old charts beside new figures


@dataclass
class _LastDrawn:
    case: Case | None = None


def pause_after_edit(space: Workspace, run_started: float) -> None:
    """`run_started` is by `time.monotonic`. An edit that comes meanwhile ends the run, and spares it the charts."""
    drawn = space.state(_LastDrawn)
    is_edited = drawn.case is not None and drawn.case is not space.case
    drawn.case = space.case
    if is_edited:
        step_aside()
        time.sleep(max(run_started + _BROWSER_BUSY_SECONDS - time.monotonic(), _SHORTEST_SECONDS))
        await_turn(allow_next_run, _LONGEST_WAIT_SECONDS)
