"""The methods joined, for a whole plant."""

from ...method import Method
from . import attachments, declarations, outcome
from .checks import register_problems

METHOD = Method(
    name="register",
    title="Plant register",
    question="Of all our equipment, which items should we deal with first?",
    source="This product's own joining of Shi et al. 2011 and Zhang et al.",
    settings=declarations.SETTINGS,
    tables=(declarations.EQUIPMENT, declarations.MECHANISMS, declarations.TYPES, declarations.CATEGORIES),
    value_labels=declarations.VALUE_LABELS,
    outputs=declarations.OUTPUTS | outcome.WHAT_IF_OUTPUTS,
    samples=("pvc-site",),
    compute=outcome.compute,
    what_if=outcome.what_if,
    check=register_problems,
    work=lambda inputs: 5e-5 * len(inputs.tables["equipment"]),
    preview=attachments.preview,
    presets=lambda case, table: declarations.PRESETS.get(table, ()),
    attaches=("grey", "jc"),
    blank_tables={"equipment": [{"tag": "V-101", "type": "Vessel"}]},
)
