"""Sharing a system's reliability target among its subsystems (Miao, Kang and Chen, section 3)."""

from ...method import Method
from . import declarations, outcome, what_if
from .schemes import scheme_problems

METHOD = Method(
    name="allocation",
    title="Reliability allocation",
    question="How reliable must each part of the plant be for the whole to meet its target?",
    source="Miao, Kang and Chen",
    settings=declarations.SETTINGS,
    tables=(declarations.SUBSYSTEMS, declarations.CRITERIA, declarations.RANKS, declarations.PRECEDENCES),
    value_labels=declarations.VALUE_LABELS,
    outputs=declarations.OUTPUTS | what_if.OUTPUTS,
    samples=("ethylene-plant", "ethylene-plant-as-printed", "compressor-train"),
    compute=outcome.compute,
    what_if=what_if.what_if,
    check=lambda inputs: scheme_problems(inputs, inputs.settings["scheme"] or "equal"),
    blank_settings={"scheme": "equal"},
    blank_tables={"subsystems": [{"name": f"Subsystem {number}"} for number in (1, 2, 3)]},
)
