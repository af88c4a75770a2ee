"""What the four source papers print, beside what their inputs give through the ordinary code."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from engine.evaluation import preview
from engine.files.samples import load_sample
from engine.model.case import Case
from engine.model.result import Result
from engine.text.wording import scientific


@dataclass(frozen=True)
class PublishedFigure:
    paper: str
    figure: str
    printed: str
    sample: str
    show: Callable[[Any], str]  # of the sample's result
    remark: str

    def recomputed(self, evaluate: Callable[[Case], Result]) -> str:
        case = load_sample(self.sample)
        return self.show(evaluate(preview(case) or case))


def _value(name: str, form: str = "") -> Callable[[Any], str]:
    return lambda result: format(result.values[name], form)


_ZHANG, _LIANG, _SHI, _MIAO = "Zhang et al.", "Liang 2016", "Shi et al. 2011", "Miao et al."
# fmt: off
FIGURES = (
    PublishedFigure(_ZHANG, "Consistency ratio of the six criteria", "0.026", "tank-criteria",
                    _value("largest_cr", ".3f"), "Reproduces."),
    PublishedFigure(_ZHANG, "Grey score of the tank", "3.335", "vinyl-chloride-tank",
                    _value("score", ".3f"), "The paper's fifth grade is a copy of its first."),
    PublishedFigure(_ZHANG, "Correction coefficient", "1.25", "vinyl-chloride-tank",
                    _value("coefficient", ".2f"), "Follows from the score."),
    PublishedFigure(_LIANG, "Inherent-safety score", "0.4102", "weifang-process-as-printed",
                    _value("score", ".4f"), "From the paper's own printed matrix and weights."),
    PublishedFigure(_LIANG, "Risk level", "III", "weifang-process-as-printed",
                    _value("level"), "Follows from the score."),
    PublishedFigure(_SHI, "Reliability index of the LPG tank", "2.2550", "lpg-tank",
                    _value("beta", ".4f"), "Reproduces."),
    PublishedFigure(_SHI, "Failure probability by JC", "1.21 × 10⁻²", "lpg-tank",
                    lambda result: scientific(result.values["pf_form"]), "Reproduces, but JC is 14% low here."),
    PublishedFigure(_MIAO, "Weight of the reactors", "0.2190", "ethylene-plant",
                    lambda result: f"{result.tables['allocation']['weight'][0]:.4f}",
                    "The paper's weights do not follow from its rankings."),
    PublishedFigure(_MIAO, "Product of the allocations", "0.7646", "ethylene-plant",
                    _value("reliability", ".4f"), "Reproduces, but exceeds the target for any weights."),
    PublishedFigure(_MIAO, "Reliability of the ten pumps", "Not given", "cracking-unit-pumps",
                    _value("reliability", ".4f"), "With the paper's unit figures as weak priors."),
)
# fmt: on
