"""What is compared between two AHP cases: the options' priorities, or the weights where there are no options."""

from ...model.result import Result
from ...model.summary import Figure, Gist, MainTable, rows_of
from ...shared.hierarchy.summary import inconsistent, titles
from ...text.wording import listing, percent
from .calculation import Decision, leaders

_NAMES = {"Best option's priority": "best_priority", "Largest weight": "top_weight", "Consistency ratio": "largest_cr"}


def gist(result: Result[Decision]) -> Gist:
    decision = result.detail
    known_as = titles(decision.hierarchy)
    if decision.alternatives:
        shares, label, leader = decision.priorities, "Best option's priority", "Best option"
        table = MainTable("priority", "Priority", rows_of(shares.index, shares), style="percent", adds_up=True)
        known_as = {name: title for name, title in known_as.items() if name not in table.rows}
    else:
        shares, label, leader = decision.leaf_weights, "Largest weight", "Weightiest indicator"
        rows = rows_of(decision.hierarchy.outline.leaf_ids, shares)
        table = MainTable("weight", "Overall weight", rows, style="percent", adds_up=True)
    main = Figure(_NAMES[label], label, shares.max(), percent(shares.max(), 1), unit="share of the whole")
    # The headline gives only the leader's share, which may stay the same while another takes the lead.
    first = ", ".join(
        sorted(name for name, share in zip(table.rows, shares, strict=True) if share >= shares.max() - 1e-9)
    )
    further = [Figure(f"first_by_{table.name}", leader, first, listing(leaders(shares), 3))]
    return Gist(main, table, [inconsistent(decision.hierarchy)], _NAMES, further=further, titles=known_as)
