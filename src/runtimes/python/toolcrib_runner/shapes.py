"""What an annotation means. The schema and the binder both read this, so they cannot disagree."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

Kind = Literal[
    "any",
    "float",
    "int",
    "number",  # int or float, whichever the caller wrote
    "decimal",
    "str",
    "bool",
    "path",
    "choice",
    "list",
    "tuple",  # of a fixed length
    "array",
    "dict",
    "record",
    "union",
]

Side = Literal["inputs", "outputs"]

MISSING: Any = object()


@dataclass
class Shape:
    kind: Kind
    nullable: bool = False
    # The item of a list, the key and value of a dict, or the members of a tuple or union.
    parts: list[Shape] = field(default_factory=list)
    # Each choice as a caller writes it, with what the handler receives.
    choices: list[tuple[Any, Any]] = field(default_factory=list)
    record: Record | None = None
    # Makes the annotated class from the plain value: a set from a list, a date from text.
    build: Callable[[Any], Any] | None = None
    dtype: Any = None
    # JSON Schema keywords, from Field(...) and the like.
    keywords: dict[str, Any] = field(default_factory=dict)
    # Why a value is only loosely checked, as the rest of a sentence that starts with its name.
    loose: str | None = None
    # The kind comes from a default, not from an annotation.
    guessed: bool = False


@dataclass
class Member:
    """A parameter of a handler, or a field of a record."""

    name: str
    shape: Shape
    # What a caller writes: the name, or a pydantic alias.
    key: str
    default: Any = MISSING
    # Python, or the record's class, copes by itself when this is left out.
    omittable: bool = False
    # Else this gives the value, if there is one.
    fallback: Callable[[], Any] | None = None
    # A computed field is never given, and an InitVar is never returned.
    only_in: Side | None = None

    @property
    def required(self) -> bool:
        return not self.omittable and self.fallback is None


@dataclass(eq=False)
class Record:
    """A TypedDict, dataclass, NamedTuple or pydantic model. It may contain itself."""

    cls: Any
    style: Literal["mapping", "class", "model"]
    members: list[Member] = field(default_factory=list)
    open: bool = False

    def members_in(self, side: Side) -> list[Member]:
        return [member for member in self.members if member.only_in in (None, side)]
