"""What an allocation takes from a prediction."""

import math

from ...shared.products import Reliability
from .calculation import Prediction


def product(prediction: Prediction) -> Reliability:
    worst, best = prediction.hazard_interval
    return Reliability(estimate=math.exp(-prediction.hazard), lower=math.exp(-worst), upper=math.exp(-best))
