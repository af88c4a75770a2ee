"""Joins the code rule, the model, the flags and the damage factor into a plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...maths import damage_factor
from ...model.inputs import Inputs
from ...model.method import Context
from ...shared.days import YEAR
from ...shared.frames import with_columns
from . import code_rule, flags, forecast, history
from .assumptions import Assumptions
from .declarations import INSPECTIONS, STRENGTHS
from .records import WallRecords, read_records


@dataclass(frozen=True)
class InspectionPlan:
    """All that is worked out for a case. Every frame but `readings` is indexed by the location's number, `at`."""

    assumed: Assumptions
    locations: pd.DataFrame  # the most urgent first, with the inputs and everything derived
    flags: pd.DataFrame  # in the same order, with a column of yes and no for each flag
    readings: pd.DataFrame  # as `history.with_standing` gives them
    # These three hold the reading behind a flag, for each location that has the flag.
    gains: pd.DataFrame
    wild: pd.DataFrame
    ignored_thin: pd.DataFrame
    forecast: forecast.Forecast
    unused_tags: Sequence[str]  # listed under Equipment, but with no location
    reasons: Sequence[str]  # for which readings are ignored

    @cached_property
    def thin(self) -> pd.DataFrame:
        return self.locations[self.locations["is_thin"]]

    @cached_property
    def overdue(self) -> pd.DataFrame:
        return self.locations[self.locations["due"] < self.assumed.as_of]

    @cached_property
    def coming(self) -> pd.DataFrame:
        return self.locations[self.locations["due"] >= self.assumed.as_of]

    @cached_property
    def short_lived(self) -> pd.DataFrame:
        """The locations that the code rule's rate takes to their required wall by `last_until`."""
        return self.locations[self.locations["is_thin"] | (self.locations["worn_out"] <= self.assumed.last_until)]

    def flagged(self, *codes: str) -> pd.DataFrame:
        """The locations that have any of these flags."""
        return self.locations[np.any([self.flags[code].to_numpy() for code in codes], axis=0)]

    def thin_among(self, readings: pd.DataFrame) -> pd.DataFrame:
        """Those of these readings that are at or below the required wall of their location."""
        return readings[readings["wall"] <= readings["at"].map(self.locations["required"])]

    def readings_at(self, at: int) -> pd.DataFrame:
        return self.readings[self.readings["at"] == at]


def names(locations: pd.DataFrame) -> list[str]:
    return [f"{tag} / {cml}" for tag, cml in zip(locations["tag"].tolist(), locations["cml"].tolist(), strict=True)]


def estimated_seconds(inputs: Inputs) -> float:
    return 1e-4 * len(inputs.tables["readings"])


def calculate(inputs: Inputs, context: Context) -> InspectionPlan:
    return make_plan(inputs.once(read_records), Assumptions.of(inputs.settings))


def make_plan(records: WallRecords, assumed: Assumptions) -> InspectionPlan:
    locations = records.locations
    readings = history.with_standing(records, assumed.as_of)
    counted = readings[readings["counts"]]
    gains = history.gains(counted)
    wild = history.wild_readings(counted, locations)
    ignored_thin = history.ignored_thin(readings, locations)
    locations = with_columns(
        locations,
        has_ignored_thin=locations.index.isin(ignored_thin.index),
        is_restarted=locations["restart"] <= assumed.as_of,
        has_grown=locations.index.isin(gains.index),
        is_wild=locations.index.isin(wild.index),
    )
    locations = code_rule.with_rates(locations, counted)
    locations = code_rule.with_code_dates(locations, assumed.as_of, assumed.rate_factor)

    is_left_out = (locations["has_grown"] | locations["is_wild"] | locations["localized"]).to_numpy()
    modelled = counted[~is_left_out[counted["at"]]]
    surprises = forecast.surprises(locations, modelled, assumed)
    model = forecast.fit(locations, modelled, assumed)
    # With no measured rate the model has only its prior, and so knows less than the user who typed a rate.
    is_typed_only = (locations["typed_rate"].notna() & locations["measured_rate"].isna()).to_numpy()
    model = model.only(~is_typed_only[model.places])
    locations = with_columns(locations, **surprises, **model.columns(locations))

    locations = flags.with_circuit_figures(locations, counted)
    locations = with_columns(
        locations,
        due=np.fmin(locations["code_due"], locations["model_due"]),
        worn_out=locations["last_read"] + locations["life"] * YEAR,
        damage_factor=thinning_walls(locations, assumed.as_of).factors(),
        thinness=(locations["thickness"] / locations["required"]).where(locations["is_thin"]),
    )
    # Only walls that are too thin have a `thinness`, so they come first, and the thinnest of them at the top.
    locations = locations.sort_values(["thinness", "due", "life"], kind="stable")
    raised = flags.raised_flags(locations, assumed.reading_error)
    return InspectionPlan(
        assumed, locations, raised, readings, gains, wild, ignored_thin, model, records.unused_tags, records.reasons
    )


def thinning_walls(locations: pd.DataFrame, as_of: float) -> damage_factor.Walls:
    """A location with no rate takes the damage factor of a rate of 0, which is a lower bound."""
    wall, rate = locations["thickness"], locations["rate"].fillna(0)
    age = (as_of - locations["last_read"]) / YEAR
    ratio = damage_factor.stress_ratio(*(locations[name].to_numpy() for name in STRENGTHS))
    priors = damage_factor.PRIORS
    chances = damage_factor.state_chances(
        np.array([priors.get(confidence, priors["low"]) for confidence in locations["confidence"]]),
        np.column_stack([locations[name].to_numpy() for name in INSPECTIONS]),
    )
    return damage_factor.Walls(
        (rate * age / wall).to_numpy(),
        (rate / wall).to_numpy(),
        ratio * (locations["required"] / wall).to_numpy(),
        chances,
    )
