"""What a register takes from a survey."""

from ...shared.products import FrequencyCoefficient
from .calculation import GreySurvey


def product(survey: GreySurvey) -> FrequencyCoefficient:
    return FrequencyCoefficient(coefficient=float(survey.bands.verdict(survey.score)))
