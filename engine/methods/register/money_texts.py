"""Costs, risks and paybacks as text, with no more digits than the register's consequences bear."""

from ...shared.money import in_currency
from ...text.wording import number, percent
from .calculation import Ranking


def money(amount: float, currency: str = "") -> str:
    """To the cent where a sum has cents, so that a cost never seems to equal a budget that it exceeds."""
    text = f"{amount:,.2f}".removesuffix(".00") if 1 <= amount < 1e15 else number(amount)
    return in_currency(text, currency)


def yearly(risk: float, currency: str) -> str:
    return f"{in_currency(number(risk), currency)} per year"


def risk_text(ranking: Ranking, risk: float) -> str:
    """A sum of risk with its unit, and no more digits than its consequences bear."""
    _, about, figure = ranking.sum_text(risk).rpartition("about ")
    return f"{about}{in_currency(figure, ranking.currency)} per year"


def share_text(ranking: Ranking, share: float) -> str:
    """A share of the risk. Where costs come from letters, it is given to the nearest tenth."""
    if not ranking.is_rough or share in (0, 1):
        return percent(share)
    return "under 10%" if share < 0.05 else "over 90%" if share >= 0.95 else f"about {round(share, 1):.0%}"


def payback_text(ranking: Ranking, cost: float, removed: float) -> str:
    """The time in which a risk that is removed adds up to a cost."""
    years = cost / removed
    if years < 1:
        return "under a year"
    figure = number(float(f"{years:.{1 if ranking.is_rough else 2}g}"))
    return f"{'about ' if ranking.is_rough else ''}{figure} {'year' if figure == '1' else 'years'}"
