"""What a conversion gives: the parts of `Draft` in draft.ts, or a reason to stop."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any


class Refused(Exception):
    """Its message gives the cause, the place and the way on."""


class Unclear(Exception):
    """Only the person can say which entry point is meant."""

    def __init__(self, text: str, choices: dict[str, str]) -> None:
        listed = [{"value": value, "label": label} for value, label in choices.items()]
        self.question = {"option": "entry", "text": text, "choices": listed, "multiple": True}


class Needs(Exception):
    """The conversion has to start again, in an environment with these libraries."""

    def __init__(self, requirements: list[str]) -> None:
        self.requirements = requirements


@dataclass
class Port:
    name: str
    type: str
    default: Any = None
    required: bool | None = None
    label: str | None = None
    description: str | None = None
    widget: str | dict[str, Any] | None = None

    @property
    def parameter(self) -> str:
        """As a signature has it. The default itself is in the manifest only."""
        hint = python_type(self.type)
        if self.required is False and self.default is None:
            return f"{self.name}: {hint} | None = None" if hint else f"{self.name}=None"
        return f"{self.name}: {hint}" if hint else self.name


@dataclass
class Case:
    name: str
    inputs: dict[str, Any]
    expected: dict[str, Any]


@dataclass
class Function:
    name: str
    handler: str
    description: str | None = None
    inputs: list[Port] | None = None
    outputs: list[Port] | None = None
    cases: list[Case] = field(default_factory=list)


def literal_type(members: Iterable[Any]) -> str:
    return f"literal[{', '.join(json.dumps(member, ensure_ascii=False) for member in members)}]"


def python_type(port_type: str) -> str | None:
    """None where an annotation would change the value: `float` turns a whole number into a float."""
    if port_type.startswith("list["):
        item = python_type(port_type[5:-1])
        return item and f"list[{item}]"
    if port_type.startswith('literal["'):
        return "str"
    return {"Float": "float", "Integer": "int", "Boolean": "bool", "String": "str"}.get(port_type)


def signature(name: str, ports: list[Port]) -> str:
    parameters = ["*", *(port.parameter for port in ports)] if ports else []
    line = f"def {name}({', '.join(parameters)}) -> dict:"
    if len(line) <= 100:
        return line
    return "".join([f"def {name}(\n", *(f"    {parameter},\n" for parameter in parameters), ") -> dict:"])
