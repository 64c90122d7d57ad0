"""Schemathesis hooks. Generated names find nothing, so most requests are moved onto the seeded records."""

import json
import random
import re
from base64 import b64decode
from collections import Counter
from importlib import import_module
from pathlib import Path
from typing import Any

SAMPLES = json.loads(Path("samples.json").read_text())
# What databases, dates, file names and JavaScript objects take badly.
AWKWARD_TEXTS = [
    "\0",
    "a\0b",
    "\uffff0",
    "%",
    "\\",
    "__proto__",
    "constructor",
    "..",
    "é" * 3000,
    "0000-01-01",
]
AWKWARD_NUMBERS = [2**31, 2**53 - 1, 2**63, -(2**63), 10**400, 1e308, 0.5, -1]
sent: Counter[str] = Counter()


def sample_for(operation: str) -> dict[str, Any]:
    sample: dict[str, Any] = {"path": {}, "query": {}, "body": {}, "headers": {}, "always": False}
    for each in SAMPLES:
        if re.search(each["pattern"], operation):
            for part in ("path", "query", "body", "headers"):
                sample[part].update(each.get(part, {}))
            sample["always"] |= "always" in each
            if "file" in each:
                sample["body"]["file"] = b64decode(each["file"])
    return sample


def spoil(value: Any, chance: random.Random) -> Any:
    """The same, with one awkward value somewhere in it."""
    if isinstance(value, dict) and value:
        key = chance.choice(list(value))
        if chance.random() < 0.1:
            return {**value, chance.choice(AWKWARD_TEXTS): value[key]}
        return {**value, key: spoil(value[key], chance)}
    if isinstance(value, list) and value:
        return [spoil(value[0], chance), *value[1:]]
    if isinstance(value, str):
        return chance.choice(["", value]) + chance.choice(AWKWARD_TEXTS)
    return chance.choice(AWKWARD_NUMBERS) if type(value) in (int, float) else value


def mix(valid: dict[str, Any], generated: Any, chance: random.Random) -> Any:
    """A request with many faults gets no further than the first check, so most have one or none."""
    way = chance.randrange(5)
    if way == 0 or not isinstance(generated, dict):
        return valid if valid and way > 2 else generated
    if way == 1:
        return {**generated, **valid}
    one = dict(chance.sample(list(generated.items()), min(1, len(generated))))
    if way == 2:
        return {**valid, **one}
    return spoil({**(one if valid else generated), **valid}, chance) if way == 3 else valid or generated


def before_call(context: Any, case: Any, kwargs: Any) -> None:
    operation = case.operation.label
    sent[operation] += 1
    chance = random.Random(f"{operation} {sent[operation]}")
    sample = sample_for(operation)
    for name in case.path_parameters or {}:
        if name in sample["path"] and (chance.random() < 0.8 or sample["always"]):
            case.path_parameters[name] = sample["path"][name]
    # A fault of the query would hide all those of the body.
    case.query = sample["query"] if chance.random() < 0.4 else mix(sample["query"], case.query or {}, chance)
    case.headers = {**(case.headers or {}), **sample["headers"]}
    if operation == "POST /api/mcp":
        # The document gives no schema for JSON-RPC, so nothing is generated.
        case.media_type, case.body = "application/json", {}
    if case.media_type == "application/json":
        case.body = mix(sample["body"], case.body, chance)
    elif isinstance(case.body, dict) and chance.random() < 0.5:
        case.body = {**case.body, **sample["body"]}


def after_call(context: Any, case: Any, response: Any) -> None:
    reply = {"operation": case.operation.label, "status": response.status_code}
    if response.status_code >= 500:
        reply |= {"url": response.request.url, "sent": repr(case.body), "said": response.text}
    with open("replies.jsonl", "a") as replies:
        print(json.dumps(reply), file=replies)


# By name, as the checks of this project run without Schemathesis.
for hook in (before_call, after_call):
    import_module("schemathesis").hook(hook)
