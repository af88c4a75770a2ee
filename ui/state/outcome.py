"""What a page has to show for its case just now: a result, a provisional one, or what is wrong."""

from contextlib import suppress
from dataclasses import dataclass

from engine import InputError, Result
from engine.evaluation import preview
from engine.methods import get_method
from engine.model.made_on import on_its_day
from engine.model.scenarios import snapshot

from .jobs import cancel_jobs, job_for, started_job
from .results import is_known, result_of
from .workspace import Workspace

_PATIENCE_SECONDS = 0.1  # before a quicker, provisional result is shown
_WAIT_SECONDS = 2.0  # before the page is drawn with no result at all


@dataclass(frozen=True)
class Outcome:
    final: Result | None = None
    provisional: Result | None = None
    error: InputError | None = None
    baseline: Result | None = None
    baseline_name: str = ""  # blank for the case as it was opened

    @property
    def shown(self) -> Result | None:
        return self.final or self.provisional

    @property
    def is_pending(self) -> bool:
        return self.final is None and self.error is None


def outcome_of(space: Workspace) -> Outcome:
    if started_job(space, "result", space.case) is None:
        cancel_jobs(space)
        # A simulation would only hold up the quick figures, so it starts once they are drawn.
        if space.method.preview(space.case) and not is_known(space.case) and (quick := _provisional(space)):
            return Outcome(provisional=quick)
    job = job_for(space, "result", space.case)
    provisional = None if job.wait(_PATIENCE_SECONDS) else _provisional(space)
    found = job.outcome if provisional else job.wait(_WAIT_SECONDS)
    if isinstance(found, Result):
        return Outcome(found, None, None, *_baseline(space, found))
    return Outcome(error=found) if found else Outcome(provisional=provisional)


def _provisional(space: Workspace) -> Result | None:
    quicker = preview(snapshot(space.case))
    found = job_for(space, "preview", quicker).wait(_WAIT_SECONDS) if quicker else None
    return found if isinstance(found, Result) else None


@dataclass
class _AsOpened:
    result: Result | None = None


def _baseline(space: Workspace, result: Result) -> tuple[Result | None, str]:
    """The result of the pinned baseline with its name, or else that of the case as it was opened."""
    case, opened, as_opened = space.case, space.opened.case, space.state(_AsOpened)
    if case is opened and opened != space.method.blank():
        as_opened.result = result
    if not case.baseline:
        return None if case is opened else as_opened.result, ""
    with suppress(InputError):  # The comparison of scenarios has computed it already.
        baseline = result_of(on_its_day(case, get_method).scenarios[case.baseline])
        if baseline.detail is not result.detail:
            return baseline, case.baseline
    return None, ""
