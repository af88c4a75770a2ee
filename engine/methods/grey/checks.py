"""A grey correction has no rules beyond those of any survey."""

from ...shared.survey.checks import survey_problems

problems = survey_problems
