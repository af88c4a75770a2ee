"""The values of a grey correction. Its tables are those of any survey."""

from .calculation import GreySurvey, corrected_frequency, mean_score, reachable_range


def values(survey: GreySurvey) -> dict[str, object]:
    lowest, highest = reachable_range(survey)
    return {
        "score": survey.score,
        "coefficient": survey.bands.verdict(survey.score),
        "corrected_frequency": corrected_frequency(survey),
        "mean_score": mean_score(survey),
        "lowest_score": lowest,
        "highest_score": highest,
    }
