"""The answers of a cluster with security, which the engine of the checks does not have."""

import json
from typing import Any

WRITER = "ApiKey d3JpdGVyOmtleQ=="
UNPRIVILEGED = "ApiKey bm9ib2R5OmtleQ=="  # The cluster knows this caller, who may do nothing.
PROXY_KEY = "cHJveHk6a2V5"
USERS = {WRITER: "writer", UNPRIVILEGED: "nobody", f"ApiKey {PROXY_KEY}": "proxy"}

AUTHENTICATE = "/_security/_authenticate"
HAS_PRIVILEGES = "/_security/user/_has_privileges"


def is_for_engine(authorization: str | None, path: str) -> bool:
    is_privileged = authorization in USERS and authorization != UNPRIVILEGED
    return is_privileged and path not in (AUTHENTICATE, HAS_PRIVILEGES)


def answer(authorization: str | None, path: str, body: bytes) -> tuple[int, object]:
    """For a request that is not for the engine."""
    user = USERS.get(authorization or "")
    if user is None:
        return refusal(401, f"missing authentication credentials for REST request [{path}]")
    if path == AUTHENTICATE:
        return 200, {"username": user, "roles": [], "enabled": True}
    if path == HAS_PRIVILEGES:
        return 200, {"username": user, **privileges(json.loads(body), granted=authorization != UNPRIVILEGED)}
    return refusal(403, f"the action is unauthorized for user [{user}]")


def privileges(asked: Any, granted: bool) -> dict[str, object]:
    indices: dict[str, dict[str, bool]] = {}
    for entry in asked.get("index", []):
        for name in [entry["names"]] if isinstance(entry["names"], str) else entry["names"]:
            indices.setdefault(name, {}).update(dict.fromkeys(entry["privileges"], granted))
    cluster = dict.fromkeys(asked.get("cluster", []), granted)
    return {"has_all_requested": granted, "cluster": cluster, "index": indices, "application": {}}


def refusal(status: int, reason: str) -> tuple[int, object]:
    error = {"type": "security_exception", "reason": reason}
    return status, {"error": {"root_cause": [error], **error}, "status": status}
