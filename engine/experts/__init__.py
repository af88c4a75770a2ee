"""Asking a panel of experts: the questions, the replies, and how they enter a case.

A round is one set of questions sent to one panel. `questions` makes its `Questionnaire` from a case, and `replies` has
one expert's `Reply`. Both are `documents`, which can be stored or sent as text. `rounds` keeps them in the server's
store. `agreement` says how far the answers agree. When the organiser takes the replies, `fitting` finds which questions
still fit the case, and `taking` writes the answers into it. `sample_answers` removes a sample's first, on request.
"""
