"""The exact availability of trains with no tank, beside RePyability's, on the cases that both can state.

Common cause and failed starts are left out, since its models of them are others: there, a spare that does not start
needs no repair.
"""

import random
from importlib.metadata import version
from typing import Any

import surpyval
from repyability import RepairableRBD

from engine import Case, evaluate

TRAINS = 40
KINDS = ("Single units", "Running spares", "Standby spares", "Part load")


def random_row(draw: random.Random, kind: str, name: str) -> dict[str, Any]:
    row = {"name": name, "section": name, "mtbf": draw.uniform(300, 20_000), "repair_hours": draw.uniform(4, 200)}
    required, spares = draw.randint(1, 3), draw.randint(1, 2)
    spared = {"count": required + spares, "required": required}
    cells: tuple[dict[str, Any], ...] = (
        {},
        spared,
        spared | {"standby": "yes"},
        {"count": required + 1, "partial": "yes"},
    )
    return row | cells[KINDS.index(kind)]


def their_availability(units: list[dict[str, Any]], capacities: list[float]) -> float:
    """Each row is a standby group, or its units side by side followed by a joint that all but never fails."""
    edges, components, needed, capacity, before = [], {}, {}, {}, "feed"

    def repairable(mtbf: float, repair_hours: Any) -> dict[str, Any]:
        repair = surpyval.Exponential.from_params([1 / repair_hours]) if repair_hours else "instant"
        return {"reliability": surpyval.Exponential.from_params([1 / mtbf]), "repairability": repair}

    for row, most in zip(units, capacities, strict=True):
        name, count, unit = row["name"], row.get("count", 1), repairable(row["mtbf"], row["repair_hours"])
        if "standby" in row:
            group = {"units": count, "k": row["required"]}
            components[name] = unit | {"standby": group}
            edges.append((before, name))
        else:
            components[name], needed[name] = repairable(1e12, 0), row.get("required", 1)
            for each in (f"{name}.{at}" for at in range(count)):
                components[each], capacity[each] = unit, most / count if "partial" in row else most
                edges += [(before, each), (each, name)]
        capacity[name], before = most, name
    diagram = RepairableRBD([*edges, (before, "sales")], components, k=needed, capacity=capacity)
    return float(diagram.capacity_distribution().delivered_fraction(1))


def main() -> None:
    draw = random.Random(1)
    print(f"RePyability {version('repyability')}\n")
    print("| Rows | Trains | Largest relative difference in the loss |\n|---|---|---|")
    for kind in (*KINDS, "All of these"):
        differences = []
        for _ in range(TRAINS):
            units = [random_row(draw, kind if kind in KINDS else draw.choice(KINDS), name) for name in "ABC"]
            capacities = [draw.choice([1, 1, 1.1, 1.3, 1.6]) for _ in units]
            sections: list[dict[str, Any]] = [
                {"name": row["name"], "capacity": most} for row, most in zip(units, capacities, strict=True)
            ]
            ours = evaluate(Case("availability", settings={"rate": 1}, tables={"sections": sections, "units": units}))
            differences.append(abs((1 - their_availability(units, capacities)) / float(ours.values["loss"] or 0) - 1))
        print(f"| {kind} | {TRAINS} | {max(differences):.0e} |", flush=True)


if __name__ == "__main__":
    main()
