"""Calculations on a thread of their own, so that the page stays live and the next edit can cancel them."""

import logging
import threading
import time

import streamlit as st

from engine import Case, InputError, Result
from engine.evaluation import deadline
from engine.text.dates import today

from .priorities import await_turn, step_aside
from .results import is_known, result_of
from .workspace import Workspace

_ABANDONED_SECONDS = 30
_POLL_SECONDS, _UPDATE_SECONDS = 0.025, 0.2


class _CancelledError(Exception):
    pass


def allow_next_run() -> None:
    """Ends this run if the visitor has acted again. Streamlit looks for that whenever the session state is read."""
    st.session_state.get("session")


class Job:
    def __init__(self, case: Case, what_if: bool) -> None:
        self.case, self.done_share, self.is_cancelled = case, 0.0, False
        self.day = today()  # A blank date in the case means today.
        self.outcome: Result | InputError | None = None
        self._check_deadline, self._last_wanted = deadline(), time.monotonic()
        self._thread = threading.Thread(target=self._work, args=(what_if,), daemon=True)
        self._thread.start()

    def wait(self, seconds: float) -> Result | InputError | None:
        self._thread.join(seconds)
        self._last_wanted = time.monotonic()
        return self.outcome

    def is_for(self, case: Case) -> bool:
        return self.case == case and self.day == today() and not self.is_cancelled

    def await_or_give_way(self, seconds: float) -> Result | InputError | None:
        """Like `wait`, but the visitor's next action ends the run at once."""
        step_aside()
        end = time.monotonic() + seconds
        while self.wait(_POLL_SECONDS) is None and not self.is_cancelled and time.monotonic() < end:
            allow_next_run()
        return self.outcome

    def follow(self, text: str) -> Result | InputError | None:
        """Show progress until it ends."""
        bar = st.empty()
        bar.progress(0.0, text)
        while self.await_or_give_way(_UPDATE_SECONDS) is None and not self.is_cancelled:
            bar.progress(min(max(self.done_share, 0), 1), text)
        bar.empty()
        return self.outcome

    def _progress(self, done: float) -> None:
        self.done_share = done
        self._check_wanted()
        self._check_deadline(done)

    def _check_wanted(self) -> None:
        if self.is_cancelled or time.monotonic() - self._last_wanted > _ABANDONED_SECONDS:
            raise _CancelledError

    def _work(self, what_if: bool) -> None:
        try:
            if what_if and not is_known(self.case, what_if):
                await_turn(self._check_wanted)
                self._check_deadline = deadline()  # The time in the queue does not count as work.
            self.outcome = result_of(self.case, self._progress, what_if)
        except InputError as error:
            self.outcome = error
        except _CancelledError:
            self.is_cancelled = True
        except Exception:  # A fault of ours must not take the editors, and so the user's work, off the page.
            logging.getLogger(__name__).exception("The calculation failed")
            self.outcome = InputError("The calculation failed on these inputs. Download the case file and report it.")
        finally:
            step_aside()


class _Jobs(dict[str, Job]):
    """The latest job of a case in each role."""


def job_for(space: Workspace, role: str, case: Case) -> Job:
    """The job in this role, such as "result" or "what_if". One for another case or day gives way."""
    if (job := started_job(space, role, case)) is None:
        jobs = space.state(_Jobs)
        if role in jobs:
            jobs[role].is_cancelled = True
        job = jobs[role] = Job(case, what_if=role == "what_if")
    return job


def started_job(space: Workspace, role: str, case: Case) -> Job | None:
    job = space.state(_Jobs).get(role)
    return job if job and job.is_for(case) else None


def cancel_jobs(space: Workspace) -> None:
    jobs = space.state(_Jobs)
    for job in jobs.values():
        job.is_cancelled = True
    jobs.clear()
