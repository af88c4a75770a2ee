"""An AHP case has no rules beyond those of its hierarchy."""

from ...shared.hierarchy.weights import hierarchy_problems

problems = hierarchy_problems
