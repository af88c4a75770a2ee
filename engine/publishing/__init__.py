"""Publications: one reader's link that stays current, kept in the server's store with no account.

A publication is a row of revisions. Each holds a whole case and what its result said, and none is ever changed.
`reading.py` serves anyone who has the reader's link. `keeping.py` publishes, withdraws and hands over, all of which
need the keeper's secret. `upkeep.py` serves whoever runs the server.
"""
