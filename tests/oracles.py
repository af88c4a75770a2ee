"""The grey score by the paper's equations, in plain Python that shares nothing with the engine."""

from fractions import Fraction

from engine import load_case

TANK = load_case("vinyl-chloride-tank")


def column_mean_weights(items, comparisons):
    judged = {(row["a"], row["b"]): Fraction(row["value"]) for row in comparisons}
    matrix = [[judged.get((a, b)) or 1 / judged.get((b, a), Fraction(1)) for b in items] for a in items]
    sums = [sum(column) for column in zip(*matrix, strict=True)]
    return {
        item: sum(map(Fraction.__truediv__, row, sums)) / len(items) for item, row in zip(items, matrix, strict=True)
    }


def whitened(score):
    triangles = [max(min(score / peak, 2 - score / peak), 0) for peak in (2, 3, 4)]
    return [max(min(1, 2 - score), 0), *triangles, min(score / 5, 1)]


def tank_score(changes=None):
    """`changes` maps (indicator, expert) to a new score, or to None for a blank."""
    criteria = column_mean_weights([f"U{number}" for number in range(1, 7)], TANK.tables["comparisons"])
    leaves = {row["id"]: row for row in TANK.tables["indicators"] if "parent" in row}
    total = 0
    for row in TANK.tables["scores"]:
        leaf = leaves[row["indicator"]]
        scores = [(changes or {}).get((leaf["id"], name), score) for name, score in row.items() if name != "indicator"]
        sums = [sum(column) for column in zip(*(whitened(each) for each in scores if each is not None), strict=True)]
        share = leaf["weight"] / sum(other["weight"] for other in leaves.values() if other["parent"] == leaf["parent"])
        total += criteria[leaf["parent"]] * share * sum(value * part for value, part in enumerate(sums, 1)) / sum(sums)
    return total
