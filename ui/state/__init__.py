"""What the server knows about one visitor, and how that gets to and from their browser.

`library.py` holds the visitor's open cases by identity, and knows which of them each page shows. Each case has a
`Workspace` (`workspace.py`), with its edits, its Undo (bounded by `undo_cost.py`) and its joins to the cases that it
uses. `join_doubts.py` finds the joins that do not give a case as it is now.
Widgets change a case through `bindings.py`, and sliders through `lever_positions.py`.

The browser's storage is the lasting home of the cases. `browser_sync.py` talks to the scripts in `browser/`, and
`browser_copy.py` tracks what they have been sent of one case. `opening.py` brings a case onto its page, from that
storage or from a link, and `address.py` keeps the address bar up to date. `rounds.py` has the rounds of questions
that the visitor has put to panels of experts.

`publishing.py` has what a publication's keeper can do, with the secrets in `keeper_notes.py`. Those and the rounds
stand in the browser's local storage, through `local_notes.py`. `reading.py` opens a reader's link, from the copy in
`stored.py` that all visitors share. `scrolling.py` returns a page to its top.

`outcome.py` gives a page its result. It runs calculations on threads (`jobs.py`), through a cache that all visitors
share (`results.py`). `priorities.py` and `pause.py` put the figures before all other work.
"""
