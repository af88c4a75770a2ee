"""The organiser's view of the replies: who has sent one, how far they agree, and taking them into the case."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from functools import partial

import streamlit as st

from engine import Case, InputError
from engine.experts import rounds
from engine.experts.agreement import CLOSE_FACTOR, overall_agreement, score_reach, spreads
from engine.experts.fitting import fit
from engine.experts.questions import Questionnaire
from engine.experts.replies import Reply, distinct_names, latest, read_replies, repeated_names
from engine.experts.sample_answers import without_sample_answers
from engine.experts.taking import Taking
from engine.model import limits
from engine.text.wording import count, listing, percent, quoted

from ..panels.buttons import change_button
from ..panels.menu import close_menu
from ..state.rounds import SavedRound, saved_rounds
from ..state.workspace import Workspace
from ..text import plain

LABEL = "Ask the experts"
_DISPUTES_SHOWN = 15
_REMOVE, _KEEP = "Remove them", "Keep them"


def replies_of(own_round: SavedRound) -> list[Reply]:
    """The replies in the server's store, and those that were opened in this browser."""
    stored = rounds.replies_to(own_round.token) if rounds.is_stored(own_round.token) else []
    return latest([*stored, *saved_rounds().replies(own_round.id)])


@dataclass
class _Openings:
    count: int = 0  # It is part of the form's key, so that the next one starts empty.


def show_replies(space: Workspace, own_round: SavedRound, asked: Questionnaire, replies: Sequence[Reply]) -> None:
    """They can be taken only into the case that the round was made for."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{count(len(replies), 'reply', 'replies') if replies else 'No reply yet'}**", width="stretch")
        if rounds.is_stored(own_round.token):
            st.button("Look for new replies", icon=":material/refresh:", type="tertiary")
    names, left_out = distinct_names(replies), saved_rounds().left_out(own_round.id)
    for reply in replies:
        label = f"**{plain(names[reply.id])}** · {len(reply.judged)} of {len(asked.questions)} judged · {_when(reply)}"
        is_ticked = reply.id not in left_out
        toggle = partial(saved_rounds().leave_out, own_round.id, reply.id, is_ticked)
        with st.container(gap=None):
            st.checkbox(label, is_ticked, space.key(f"take-{own_round.id}-{reply.id}-{is_ticked}"), on_change=toggle)
            if reply.comment:
                st.caption(plain(reply.comment))
    ticked = [reply for reply in replies if reply.id not in left_out]
    repeated = repeated_names(ticked)
    if repeated:
        st.warning(
            f"More than one reply is under the name {plain(listing(map(quoted, repeated)))}. All are kept. If they are "
            "from one person, untick all but one.",
            icon=":material/group:",
        )
    if ticked and own_round.case == space.id:
        _show_taking(space, asked, ticked, [reply for reply in replies if reply.id in left_out])
    with st.expander("Open replies that were sent to you", not rounds.is_stored(own_round.token)):
        _show_opening(space, asked, replies)


def show_agreement(asked: Questionnaire, replies: Sequence[Reply]) -> None:
    ticked = [reply for reply in replies if reply.id not in saved_rounds().left_out(asked.round)]
    found = spreads(asked, ticked, distinct_names(replies))
    if not found:
        st.caption("This shows once two experts have judged the same question.")
        return
    kinds = {"scores": f"at most {score_reach(asked):g} apart", "comparisons": f"within a factor of {CLOSE_FACTOR}"}
    for kind, rule in kinds.items():
        share = overall_agreement(found, kind == "scores")
        if share is not None:
            st.markdown(f"On the {kind}, two experts agree **{percent(share)}** of the time, by being {rule}.")
    disputed = [each for each in found if each.agreement < 1]
    if not disputed:
        return
    st.markdown(f"**They differ on {len(disputed)} of {count(len(found), 'question')}.** The least agreed are:")
    for each in disputed[:_DISPUTES_SHOWN]:
        ends = "".join(f"  \n:small[{plain(end)}]" for end in each.extremes())
        st.markdown(f"**{plain(each.question)}** · {percent(each.agreement)} agreement{ends}")


def _when(reply: Reply) -> str:
    local = datetime.fromtimestamp(reply.time, UTC) - timedelta(minutes=st.context.timezone_offset or 0)
    return plain(f"{local:%d %b, %H:%M}")


def _show_taking(space: Workspace, asked: Questionnaire, replies: list[Reply], left_out: list[Reply]) -> None:
    fitted = fit(asked, space.case)
    if fitted.has_rewording and st.checkbox("The reworded indicators mean the same, so take their answers too"):
        fitted = fit(asked, space.case, accept_rewording=True)
    if not fitted.places:
        st.warning("None of the questions fits the case on this page. Open the case that they were made from.")
        return
    taking = Taking(space.case, asked, fitted, replies, left_out)
    fate = _ask_about_sample(space, asked, taking.sample_left) if taking.sample_left else _KEEP
    if fate == _REMOVE:
        taking = replace(taking, case=without_sample_answers(space.case))
    if fate is None and not taking.is_done:
        return
    for caution in taking.cautions():
        st.warning(plain(caution), icon=":material/warning:")
    choices = {"Take the replies": False}  # By each button's label, whether it keeps the others' answers.
    if taking.others:
        st.markdown(
            f"The case already has answers to these questions, from outside this round: "
            f"**{plain(listing(taking.others, 4))}**. The replies can replace them, or be averaged with them."
        )
        choices = {"Take the replies in their place": False, "Average the replies with them": True}
    if taking.is_done and fate != _REMOVE:
        averaged = ", averaged with those answers" if taking.others else ""
        st.success(f"The case has these replies{averaged}.", icon=":material/check:")
        if not taking.others:
            return
        del choices["Average the replies with them"]
    with st.container(horizontal=True):
        for label, keep_others in choices.items():
            shown = [fate, taking.others, [(reply.id, reply.time) for reply in replies], list(fitted.places)]
            message = f"Took {count(len(replies), 'reply', 'replies')} into the case. Undo reverses it."
            take = partial(_taken, space, taking, keep_others, fate == _REMOVE)
            change_button(space, label, shown, take, message, "secondary" if keep_others else "primary")


def _ask_about_sample(space: Workspace, asked: Questionnaire, tables: Sequence[str]) -> str | None:
    st.warning(
        f"The case has a sample's {listing(tables)}, which the replies do not replace. They are not your plant's, and "
        "count unless they are removed. The case may then need your own in their place.",
        icon=":material/warning:",
    )
    key = space.key(f"sample-answers-{asked.round}")
    return st.radio("What should happen to the sample's answers?", (_REMOVE, _KEEP), None, key=key, horizontal=True)


def _taken(space: Workspace, taking: Taking, keep_others: bool, removes_sample: bool, case: Case) -> Case:
    close_menu(space, LABEL)
    return replace(taking, case=without_sample_answers(case) if removes_sample else case).taken(keep_others)


def _show_opening(space: Workspace, asked: Questionnaire, known: Sequence[Reply]) -> None:
    """The form for replies that came as files or text. Its key counts the openings, so that each one empties it."""
    opened = space.state(_Openings).count
    with st.form(space.key(f"open-replies-{opened}"), border=False):
        files = st.file_uploader("Reply files", accept_multiple_files=True, max_upload_size=5)
        pasted = st.text_area("Or paste replies", height=68)
        if not st.form_submit_button("Open the replies"):
            return
    texts = {file.name: file.getvalue().decode(errors="replace") for file in files}
    if pasted or not texts:  # With nothing at all, the error then says what a reply looks like.
        texts["The pasted text"] = pasted
    replies = []
    for source, text in texts.items():
        try:
            replies += read_replies(asked, text)
        except InputError as error:
            raise InputError(f"{source}: {error} Nothing was opened.") from error
    if len(latest([*known, *replies])) > limits.REPLIES:
        raise InputError(f"The round would be over its limit of {limits.REPLIES} replies. Nothing was opened.")
    saved_rounds().add_replies(asked.round, replies)
    space.state(_Openings).count += 1
    st.rerun()
