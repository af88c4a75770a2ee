"""Bounds on size and work, well above real use, so that no file or link can exhaust a server.

docs/hosting.md lists them. Limits that belong to one method stand in its declarations.
"""

UPLOAD_BYTES = 50_000_000
UNPACKED_LINK_BYTES = 5_000_000
UNPACKED_ENTRY_BYTES = 200_000_000  # of a case that a browser keeps; edits can take it past the upload limit
UNPACKED_WORKBOOK_BYTES = 200_000_000
LINK_CHARACTERS = 7_000  # nginx refuses a request line of over 8 KB by default

ROWS = 200_000
CELLS = 2_000_000  # in a case, with its attached cases and what its scenarios change
OPEN_COLUMNS = 100  # experts, grades or criteria that head a column each
TEXT_CHARACTERS = 20_000  # in one cell, title or note
ATTACHED_CASES = 200
ATTACHED_DEPTH = 2  # an allocation holds a prediction, which holds a failure history
SCENARIOS = 12

# Of a round of questions to experts. A full round of comparisons just fills that table of a case.
QUESTIONS = 500
QUESTIONS_BYTES = 500_000
REPLIES = OPEN_COLUMNS
REPLY_BYTES = 30_000

# Of a publication. These count the revisions that still hold their case, and the bytes as they are stored.
REVISIONS = 500
PUBLICATION_BYTES = 100_000_000

# Of what is typed beside a reply or a revision.
NAME_CHARACTERS = 80
COMMENT_CHARACTERS = 2_000

# In the unit of `Method.work`, summed over a case, its attached cases and its scenarios.
WORK_SECONDS = 300.0
