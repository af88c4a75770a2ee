"""Numbers and dates as people type them, and figures as people read them.

`numbers`, `money`, `dates` and `units` parse text, and never guess between two meanings. `wording` goes the other way,
from figures and lists to the plain text of verdicts and messages. Nothing here knows a case or a method.
"""
