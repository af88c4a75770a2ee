"""Brings cases back from the browser: one that is chosen, or those of every page after a reload or a restart."""

from dataclasses import replace
from typing import Any

from engine import InputError
from engine.files.entries import unpack
from engine.methods import NAMES

from .address import linked_case, note_short_link, query_for
from .kept import Kept
from .workspace import Step, Workspace, workspace

_LAST_EDIT_LOST = (
    "The connection was lost before your last edit arrived. Check it, and enter it again if it is missing."
)


def place_of(space: Workspace) -> dict[str, Any]:
    """What the tab notes of a page: its kept case, the link to one that is not edited, or its name in its holder."""
    place: dict[str, Any] = {"handle": space.now.kept.handle} if space.now.kept.case else {}
    if space.now.attached_as and space.holder:
        return place | {"holder": space.holder.method.name, "attachedAs": space.now.attached_as}
    return place or {"link": query_for(space)}


def open_kept(chosen: dict[str, Any]) -> Workspace:
    """Raises InputError for an entry that is damaged or newer."""
    step = _kept_step(chosen)
    space = workspace(step.case.method)
    space.open_step(step)
    return space


def recall(recalled: dict[str, Any]) -> None:
    places = {name: place for name, place in recalled["places"].items() if name in NAMES}
    for name, place in sorted(places.items(), key=lambda each: "holder" in each[1]):  # holders first
        space = workspace(name)
        try:
            if step := _step_at(space, place):
                _resume(space, step, is_latest=recalled["isReturn"] and not place.get("isBehind"))
                if space.now is step:
                    note_short_link(space, place.get("link", {}))
        except InputError as error:
            space.warning = f"The case that this page had open is not showing. {error}"
    if recalled["interrupted"] in NAMES:
        workspace(recalled["interrupted"]).warning = _LAST_EDIT_LOST


def _step_at(space: Workspace, place: dict[str, Any]) -> Step | None:
    step = _kept_step(place) if "record" in place else None
    if place.get("holder") in NAMES:
        holder, name = workspace(place["holder"]), place["attachedAs"]
        if (held := holder.case.cases.get(name)) and held.method == space.method.name:
            space.holder = holder
            return replace(step or Step(held, held), attached_as=name)
    if step is None and place.get("link"):
        case = linked_case(place["link"])
        return Step(case, case)
    return step


def _kept_step(place: dict[str, Any]) -> Step:
    entry = unpack(place["record"])
    return Step(entry.case, entry.case, kept=Kept.received(place["handle"], entry))


def _resume(space: Workspace, step: Step, is_latest: bool) -> None:
    """The page may show a case from the address by now. Whichever of the two gives way waits behind Undo."""
    if not space.is_touched or (space.case == step.case and not space.now.kept.case):
        space.stored = (step.case, stored_id) if (stored_id := space.stored_id) else None
        space.now, space.is_touched = step, True
    elif is_latest and not space.now.kept.case:  # the address lags behind a quick reload
        space.past, space.now = [*space.past, space.now], step
    else:
        space.past = [step, *space.past]
