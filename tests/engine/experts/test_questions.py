import base64
import json
import zlib
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Case, InputError, load_case
from engine.experts.agreement import contradictions, overall_agreement, spreads
from engine.experts.questions import Questionnaire
from engine.experts.replies import distinct_names, latest, make_reply, read_replies, repeated_names

from ...oracles import TANK
from .panel import asking, reply_of


def flat(size, method="grey"):
    return Case(method, tables={"indicators": [{"id": chr(65 + at)} for at in range(size)]})


def token_of(document):
    return "1." + base64.urlsafe_b64encode(zlib.compress(json.dumps(document).encode())).decode()


def test_no_figure_of_the_case_reaches_the_questions():
    bare = [{key: cell for key, cell in row.items() if key != "weight"} for row in TANK.rows("indicators")]
    assert asking(TANK).token() == asking(Case("grey", TANK.title, tables={"indicators": bare})).token()


@pytest.mark.parametrize(("sample", "best", "worst"), [("own-plant-survey", 1, 5), ("weifang-process", 10, 0)])
def test_the_scale_says_which_end_is_good(sample, best, worst):
    scale = asking(load_case(sample)).scale
    assert (scale.allowed_scores if scale.better == "lower" else scale.allowed_scores[::-1])[
        :: len(scale.allowed_scores) - 1
    ] == [best, worst]


@pytest.mark.parametrize(("size", "pairs"), [(2, 1), (6, 15), (9, 36), (10, 40), (50, 200)])
def test_a_large_group_asks_four_pairs_for_each_item(size, pairs):
    case = Case("ahp", tables={"indicators": [{"id": f"C{at}"} for at in range(size)]})
    assert len(asking(case).questions) == pairs


def test_too_many_questions_and_none_are_refused():
    with pytest.raises(InputError, match="501 questions; the limit is 500"):
        asking(Case("grey", tables={"indicators": [{"id": f"C{at}"} for at in range(501)]}))
    with pytest.raises(InputError, match="nothing to ask"):
        asking(flat(1, "ahp"))


def test_a_cut_changed_or_newer_link_says_so():
    asked = asking(flat(3))
    token, document = asked.token(), asked.model_dump()
    assert Questionnaire.from_token(token) == asked
    outside = document | {"groups": [document["groups"][0] | {"pairs": [[0, 3]]}]}
    huge = document | {"title": "x" * 500_000}
    for damaged in [*(token[:end] for end in range(len(token))), *map(token_of, (outside, huge, [], None))]:
        with pytest.raises(InputError, match="cut short or damaged"):
            Questionnaire.from_token(damaged)
    for newer in "2" + token[1:], token_of(document | {"format": 2}):
        with pytest.raises(InputError, match="newer"):
            Questionnaire.from_token(newer)


@pytest.mark.parametrize(
    ("name", "comment", "answers", "message"),
    [
        (" ", "", {"0.0": 1}, "Enter your name"),
        ("x" * 81, "", {"0.0": 1}, "limit is 80"),
        ("Ann", "x" * 2_001, {"0.0": 1}, "limit is 2,000"),
        ("Ann", "", {}, "at least one"),
        ("Ann", "", {"0.0": float("nan")}, "damaged"),
        *(
            ("Ann", "", {key: answer}, "do not allow")
            for key, answer in [("0.0", 6), ("0.0.1", 0), ("0.0.1", 10), ("7", 1)]
        ),
    ],
)
def test_a_bad_reply_is_refused(name, comment, answers, message):
    with pytest.raises(InputError, match=message):
        make_reply(asking(flat(3)), "secret", name, comment, answers)


def test_the_largest_reply_that_the_form_allows_is_within_the_limit():
    asked = asking(Case("grey", tables={"indicators": [{"id": f"C{at}"} for at in range(500)]}))
    reply = reply_of(asked, "😀" * 80, lambda about: None, comment="😀" * 2_000)
    assert read_replies(asked, reply.text()) == [reply]


@given(st.text(max_size=70), st.text(max_size=200), st.integers(20, 80))
def test_a_reply_outlasts_an_email_that_breaks_and_quotes_it(name, comment, width):
    asked = asking(flat(3))
    reply = reply_of(asked, f"A{name}", {"A": 2.5, "B": None, "A B": -3}, comment=comment)
    text = reply.text()
    mailed = "\r\n> ".join(text[at : at + width] for at in range(0, len(text), width))
    assert read_replies(asked, f"Hello [sic],\n> {mailed}\nRegards") == [reply]


def test_a_cut_reply_and_one_to_another_round_are_refused():
    asked = asking(flat(3))
    text = reply_of(asked, "Ann", {"A": 1}).text()
    for damaged, message in [(text[:-9], "cut short"), (text[:-9] + "]", "cut short"), ("Hello", "no reply")]:
        with pytest.raises(InputError, match=message):
            read_replies(asked, damaged)
    with pytest.raises(InputError, match="another round"):
        read_replies(asking(flat(3), secret="other"), text)


def test_a_correction_wins_in_either_order_and_namesakes_are_both_kept():
    asked = asking(flat(3))
    first, namesake = reply_of(asked, "Ann", {"A": 1}), reply_of(asked, " ann ", {"A": 3})
    corrected = first.model_copy(update={"time": first.time + 1, "answers": {"0.0": 2}})
    assert latest([first, namesake, corrected]) == latest([corrected, namesake, first]) == [corrected, namesake]
    assert repeated_names([first, namesake]) == ["Ann"]
    names = distinct_names([first, namesake, reply_of(asked, "indicator", {"A": 3})])
    assert list(names.values()) == ["Ann", "ann (2)", "indicator (2)"]


def test_the_one_reversed_judgement_is_shown_first_with_what_the_rest_imply():
    asked = asking(flat(4, "ahp"))
    consistent = {"A B": 2, "A C": 4, "A D": 8, "B C": 2, "B D": 4, "C D": 2}  # weights of 8, 4, 2 and 1
    assert not list(contradictions(asked, reply_of(asked, "Ann", consistent).answers))
    worst = next(contradictions(asked, reply_of(asked, "Ann", consistent | {"A D": -8}).answers))
    assert str(worst).startswith("You said that “D” is very strongly to extremely more important. Your other answers")
    assert (str(worst.question), worst.implied) == ("A against D", 8)


def test_a_circle_is_found_among_unjudged_pairs():
    asked = asking(flat(5, "ahp"))
    answers = reply_of(asked, "Ann", {"B C": 3, "C E": 3, "B E": -3, "A D": 9, "A B": None}).answers
    found = {str(each.question): each.implied for each in contradictions(asked, answers)}
    assert found == {"B against C": -9, "C against E": -9, "B against E": 9}


def test_agreement_is_the_share_of_pairs_of_experts_who_are_close():
    asked = asking(replace(flat(3), method="fuzzy"))
    replies = [
        reply_of(asked, "Ann", {"A": 0, "B": 5, "C": 1, "A B": 2, "A C": 3}),
        reply_of(asked, "Bo", {"A": 2, "B": 7, "C": None, "A B": -2, "A C": 9}),
        reply_of(asked, "Cy", {"A": 5, "B": 6}),
    ]
    found = spreads(asked, replies, distinct_names(replies))
    assert [(str(each.question), each.agreement) for each in found] == [
        ("A against B", 0),
        ("A", 1 / 3),
        ("B", 1),
        ("A against C", 1),
    ]
    assert list(found[1].extremes()) == ["Ann: 0", "Cy: 5"]
    assert (overall_agreement(found, True), overall_agreement(found, False)) == pytest.approx((2 / 3, 1 / 2))
