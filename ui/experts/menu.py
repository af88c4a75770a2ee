"""The organiser's menu: making a round, its links, and ending it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial

import streamlit as st

from engine import InputError
from engine.experts import rounds
from engine.experts.questions import ask, comparable_groups, scale_of
from engine.files.secret_keys import id_of, new_secret
from engine.files.store import StoreError
from engine.model import limits
from engine.text.wording import count, listing, quoted, shorten

from .. import routes
from ..panels.menu import open_menu
from ..panels.tabs import lazy_tabs
from ..panels.toolbar import Action
from ..panels.your_cases import go_to_case
from ..state.library import Opening, library
from ..state.rounds import SavedRound, saved_rounds, sync_rounds
from ..state.workspace import Workspace
from ..text import plain
from .replies import LABEL, replies_of, show_agreement, show_replies
from .route import ASK, ORGANISE, link

_WIDTH = 620
_FOLLOWED = "followed_round"  # in the session's state: the round whose own link has just been opened


@dataclass
class _Choice:
    round_id: str | None = None  # A blank is the form for a new round, and None the latest round of this case.


def follow_own_link(token: str) -> None:
    """Has the browser keep the round, then goes on to its page, which also takes the secret out of the address."""
    asked = rounds.round_of(rounds.panel_token(token)).asked
    st.caption("Opening your round…")
    saved_rounds().add_round(asked, token)
    sync_rounds()
    if saved_rounds().is_settled:
        _open_menu_on(asked.round)
        case_id = next((each.case for each in saved_rounds().rounds(asked.method) if each.id == asked.round), "")
        if case_id:
            library().show_saved(asked.method, Opening(case_id))
        routes.go_to(asked.method)


def _open_menu_on(round_id: str) -> None:
    st.session_state[_FOLLOWED] = round_id
    open_menu(LABEL)


def _choose_round(space: Workspace, round_id: str) -> None:
    space.state(_Choice).round_id = round_id


def _menu(space: Workspace) -> None:
    if followed := st.session_state.pop(_FOLLOWED, None):
        _choose_round(space, followed)
    with st.container(width=_WIDTH, gap=None):
        sync_rounds()
        with st.container():
            if saved_rounds().held is None:
                st.caption("Looking for your rounds…")
                return
            try:
                own_round = _chosen_round(space)
                if own_round:
                    _show_round(space, own_round)
                else:
                    _show_new_round(space)
            except (InputError, StoreError) as error:
                st.error(plain(error), icon=":material/error:")


def _chosen_round(space: Workspace) -> SavedRound | None:
    known = {each.id: each for each in saved_rounds().rounds(space.method.name)}
    if not known:
        return None
    chosen = space.state(_Choice).round_id
    if chosen != "" and chosen not in known:
        chosen = next((each.id for each in known.values() if each.case == space.id), "")
    labels = {}
    for at, each in enumerate(known.values()):
        made = f"{datetime.fromtimestamp(each.time, UTC):%d %b %Y}"
        owner = "" if each.case == space.id else " · not of this case"
        labels[each.id] = f"{len(known) - at}. {shorten(each.title)} · {made}{owner}"
    key = space.key(f"round-{chosen}-{len(known)}")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.selectbox(
            "Round",
            list(known),
            list(known).index(chosen) if chosen else None,
            labels.__getitem__,
            key,
            on_change=lambda: _choose_round(space, st.session_state[key] or ""),
            placeholder="Your earlier rounds",
            label_visibility="collapsed",
        )
        if chosen:
            st.button("New round", icon=":material/add:", on_click=_choose_round, args=(space, ""))
    return known.get(chosen)


def _show_new_round(space: Workspace) -> None:
    st.markdown(
        "One link goes to the whole panel, who need no account. It holds the names and guidance of this case's "
        "indicators, and no scores, weights or result."
    )
    kind = "Comparisons"
    if scale_of(space.case.method):
        kind = st.radio("What to ask", ["Scores", "Comparisons", "Both"], horizontal=True, key=space.key("ask-for"))
    groups = comparable_groups(space.case) if kind != "Scores" else {}
    compared = groups and st.multiselect("Groups to compare", list(groups), list(groups), groups.__getitem__)
    title = st.text_input("Title that the experts see", shorten(space.case.title or space.method.title, 200), 200)
    if title in (space.method.blank().title, space.method.title):
        st.caption(":material/info: Name the equipment or process in the title, or the experts will not know it.")
    secret = new_secret()
    asked = ask(space.case, id_of(secret), title, kind != "Comparisons", compared or ())
    st.caption(f"{count(len(asked.questions), 'question')} in {count(len(asked.groups), 'group')}.")
    if bare := [
        each.items[0].name for each in asked.questions.values() if each.is_score and not each.items[0].guidance
    ]:
        st.caption(f"The experts will see no guidance on scoring {plain(listing(bare, 3))}. Add it under Indicators.")
    if not st.button("Make the link", type="primary"):
        return
    try:
        rounds.start_round(asked)
    except StoreError as error:
        secret = asked.token()
        if len(link(ORGANISE, secret)) > limits.LINK_CHARACTERS:
            raise InputError(
                f"{error} A link must then hold the questions itself, and these are too long for one of "
                f"{limits.LINK_CHARACTERS:,} characters. Ask fewer, or shorten the guidance."
            ) from error
    _save_case(space)
    saved_rounds().add_round(asked, secret, space.id)
    _choose_round(space, asked.round)
    st.rerun()


def _save_case(space: Workspace) -> None:
    """A round names its case, so that case must be saved even if it has not been edited."""
    space.is_touched = True
    if not space.browser.is_worth_saving or space.browser.is_deleted:
        space.browser.note_change()


def _show_other_owner(space: Workspace, own_round: SavedRound) -> None:
    """Leads to the round's own case, or lets the user say that it is this one."""
    owner = next((each for each in library().listed([own_round.method]) if each.id == own_round.case), None)
    made_for = "a case that this browser does not know"
    if owner:
        made_for = f"another case, **{plain(owner.title or own_round.title)}**"
    st.info(f"This round was made for {made_for}. Its replies can be taken only there.", icon=":material/info:")
    with st.container(horizontal=True):
        if owner and st.button("Open its case", type="primary"):
            _open_menu_on(own_round.id)
            go_to_case(owner.method, owner.id)
        if st.button(f"It belongs to {plain(quoted(shorten(space.title, 40)))}", space.key(f"move-{own_round.id}")):
            _save_case(space)
            saved_rounds().move_round(own_round, space.id)
            st.rerun()


def _show_round(space: Workspace, own_round: SavedRound) -> None:
    if saved_rounds().is_failing:
        message = "This browser cannot save the round. Copy your own link under Manage, or you will lose the replies."
        st.warning(message, icon=":material/save:")
    try:
        found = rounds.round_of(rounds.panel_token(own_round.token))
        replies = replies_of(own_round)
    except InputError as error:
        st.error(plain(error), icon=":material/error:")
        st.button("Forget this round", on_click=saved_rounds().forget, args=(own_round.id,))
        return
    if found.is_closed:
        st.info("This round is closed. Reopen it under Manage.", icon=":material/lock:")
    elif found.is_full:
        st.warning(f"This round is full, with the limit of {limits.REPLIES} replies.", icon=":material/warning:")
    if own_round.case != space.id:
        _show_other_owner(space, own_round)
    contents: dict[str, Callable[[], None]] = {
        "Link": partial(_show_panel_link, own_round),
        "Replies": partial(show_replies, space, own_round, found.asked, replies),
        "Agreement": partial(show_agreement, found.asked, replies),
        "Manage": partial(_show_managing, space, own_round, found),
    }
    key = space.key(f"round-tabs-{own_round.id}")
    st.session_state.setdefault(key, "Replies" if replies else "Link")
    lazy_tabs(key, contents)


def _show_panel_link(own_round: SavedRound) -> None:
    st.markdown("**The link for the panel**")
    _show_link(ASK, rounds.panel_token(own_round.token))
    if routes.is_loopback():
        st.warning(
            "Others cannot reach this address: it works on this computer only. Make the link on a plantrisk that "
            "is hosted where the panel can reach it.",
            icon=":material/link_off:",
        )
    if not rounds.is_stored(own_round.token):
        st.caption(
            "This server's store was off, full or out of order when the link was made, so it cannot collect replies. "
            "Each expert gets a reply to copy or download and send to you. Open those under Replies."
        )
    st.caption("Point at the link for the copy button. Whoever has it can see the questions and reply, and no more.")


def _show_managing(space: Workspace, own_round: SavedRound, found: rounds.Round) -> None:
    is_stored = rounds.is_stored(own_round.token)
    st.markdown("**Your own link. Do not send it to the panel.**" if is_stored else "**Your own link**")
    _show_link(ORGANISE, own_round.token)
    st.caption(
        "Whoever has it can read the replies, and close or delete the round. Keep a copy: if this browser's data is "
        "cleared, nothing else leads back to them."
        if is_stored
        else "It opens this round in another browser, without the replies that you have opened here."
    )
    if is_stored and st.button("Reopen the round" if found.is_closed else "Close the round", icon=":material/lock:"):
        rounds.set_closed(own_round.token, not found.is_closed)
        st.rerun()
    is_sure = st.checkbox("Delete its questions and replies for good", key=space.key(f"delete-{own_round.id}"))
    if st.button("Delete the round", disabled=not is_sure, icon=":material/delete:"):
        if is_stored:
            rounds.delete_round(own_round.token)
        saved_rounds().forget(own_round.id)
        st.rerun()
    st.caption("Answers that you have taken into a case stay there.")


def _show_link(parameter: str, token: str) -> None:
    st.code(link(parameter, token), language=None, wrap_lines=True, height=90 if len(token) > 200 else "content")


ASK_THE_EXPERTS: dict[str, Action] = {LABEL: ("groups", _menu)}
