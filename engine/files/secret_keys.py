"""The secrets that stand in for accounts. A link holds the secret, and the server keeps only its hash."""

import hashlib
import secrets

ID_PATTERN = "[0-9a-f]{32}"  # of a secret, its hash, and the id of anything in the store


def new_secret() -> str:
    return secrets.token_hex(16)


def id_of(secret: str) -> str:
    """The hash by which the store knows a secret's owner."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()[:32]
