"""Arithmetic that users type: parsed against a whitelist, and evaluated and differentiated on arrays.

`tokens` splits the text, and `parser` turns it into a `Tape`: a flat list of steps, each of which applies one of the
`operations` to earlier steps. Other packages use the tape. It runs its steps through `program`, which also gives exact
gradients. No text ever reaches `eval`.

Three files examine a formula for signs that it does not mean what its author thinks: `structure` finds its divisors and
branches, `ratios` recognises a safety factor, and `intervals` bounds its values.
"""
