"""Arithmetic that users type: parsed against a whitelist, evaluated and differentiated on arrays."""
