"""Rounds and replies for tests, with answers given by the IDs of the indicators."""

from engine.experts.fitting import fit
from engine.experts.questions import ask, comparable_groups
from engine.experts.replies import make_reply
from engine.experts.taking import Taking
from engine.files.secret_keys import id_of

SECRET = "5" * 32


def asking(case, scores=True, compared=None, secret=SECRET):
    return ask(case, id_of(secret), case.title, scores, comparable_groups(case) if compared is None else compared)


def reply_of(asked, name, answers, secret=None, comment=""):
    """`answers` is by "a", "a b" or "a b criterion", or is a function of that."""
    keyed = {}
    for key, question in asked.questions.items():
        under = [question.group.subject.id] if question.group.are_alternatives else []
        about = " ".join([*(item.id for item in question.items), *under])
        if callable(answers) or about in answers:
            keyed[key] = answers(about) if callable(answers) else answers[about]
    return make_reply(asked, secret or name, name, comment, keyed)


def taking(case, asked, *replies, left_out=(), accept_rewording=False):
    return Taking(case, asked, fit(asked, case, accept_rewording), replies, left_out)
