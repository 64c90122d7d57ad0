"""Turns annotations into shapes. One that cannot be understood is loose, never an error."""

from __future__ import annotations

import collections
import collections.abc as abc
import enum
import os
import pathlib
import re
import sys
import types
import typing
from dataclasses import replace
from typing import Any

from .constraints import constrain, field_default, is_field_info, make_member
from .objects import choice_of, is_loaded_subclass
from .records import fields_of, new_record
from .shapes import MISSING, Member, Record, Shape

Namespace = dict[str, Any]

# Linters move these imports under TYPE_CHECKING, where they do not exist at run time.
_USUAL_NAMES = {name: vars(typing)[name] for name in typing.__all__ if name in vars(typing)} | {
    "Path": pathlib.Path,
    "pathlib": pathlib,
}
_QUALIFIERS = ("Required", "NotRequired", "ReadOnly", "Final")
_LISTS = (list, abc.Sequence, abc.MutableSequence, abc.Iterable, abc.Collection)
_BUILT_LISTS: dict[Any, Any] = {cls: cls for cls in (tuple, set, frozenset, collections.deque)} | {
    abc.Set: set,
    abc.MutableSet: set,
}
_ENDS_OPTIONAL = re.compile(r"\|\s*None\s*$|^\s*None\s*\||^(\w+\.)?Optional\[")


def _evaluate(hint: Any, namespace: Namespace) -> Any:
    """The object that a postponed annotation stands for, or its text where that cannot be had."""
    for _ in range(3):  # A quoted annotation under `from __future__` is text twice over.
        if isinstance(hint, typing.ForwardRef):
            module = sys.modules.get(hint.__forward_module__ or "")
            hint, namespace = hint.__forward_arg__, vars(module) if module else namespace
        if not isinstance(hint, str):
            break
        try:
            hint = eval(hint, _USUAL_NAMES | namespace)
        except Exception:
            break
    return hint


def _form_name(hint: Any) -> str:
    """Names a special form, alike for typing and typing_extensions."""
    return str(getattr(typing.get_origin(hint), "_name", ""))


class HintReader:
    """Reads the annotations of one handler, each record class once."""

    def __init__(self) -> None:
        self._records: dict[type, Record] = {}
        self._open_aliases: list[Any] = []

    def member(
        self, name: str, hint: Any, namespace: Namespace, default: Any = MISSING, omittable: bool = False
    ) -> Member:
        hint = _evaluate(hint, namespace)
        shape = self.shape(hint, namespace)
        for item in getattr(hint, "__metadata__", ()) if default is MISSING else ():
            if is_field_info(item) and (field_default(item) is not MISSING or item.default_factory):
                default = item
        # Under `from __future__ import annotations`, a TypedDict does not see these marks itself.
        form = _form_name(hint.__origin__ if hasattr(hint, "__metadata__") else hint)
        if form in ("Required", "NotRequired"):
            omittable = form == "NotRequired"
        return make_member(name, shape, default, omittable)

    def unpacked(self, hint: Any, namespace: Namespace) -> Record | None:
        """The TypedDict of `**kwargs: Unpack[...]`."""
        hint = _evaluate(hint, namespace)
        return (
            self.shape(typing.get_args(hint)[0], namespace).record if _form_name(hint) == "Unpack" else None
        )

    def shape(self, hint: Any, namespace: Namespace) -> Shape:
        self._open_aliases.append(hint)
        try:
            if hint in self._open_aliases[:-1]:
                return Shape("any", loose="contains itself, so its deeper levels are not checked")
            return self._read(_evaluate(hint, namespace), namespace)
        except Exception as error:  # Annotations are arbitrary objects, and the handler runs without them.
            return Shape(
                "any", loose=f"has an annotation that cannot be read ({error}), so it is not checked"
            )
        finally:
            self._open_aliases.pop()

    def _read(self, hint: Any, namespace: Namespace) -> Shape:
        origin, args = typing.get_origin(hint) or hint, typing.get_args(hint)
        if isinstance(hint, str):
            reason = f"is annotated {hint}, which does not exist at run time, so it is not checked"
            return Shape("any", nullable=bool(_ENDS_OPTIONAL.search(hint)), loose=reason)
        if hint is MISSING or hint is Any or hint is object or isinstance(hint, typing.TypeVar):
            return Shape("any")
        if hint is None or hint is type(None):
            return Shape("any", nullable=True)
        if origin is typing.Annotated:
            return constrain(self.shape(args[0], namespace), args[1:])
        if _form_name(hint) in _QUALIFIERS or type(hint).__name__ == "InitVar":
            return self.shape(args[0] if args else hint.type, namespace)
        if hasattr(hint, "__supertype__"):
            return self.shape(hint.__supertype__, namespace)
        if type(origin).__name__ == "TypeAliasType":
            return self.shape(origin.__value__[args] if args else origin.__value__, namespace)
        if _form_name(hint) == "Literal":
            choices = [(choice_of(arg), arg) for arg in args if arg is not None]
            return Shape("choice", nullable=None in args, choices=choices)
        if origin is typing.Union or origin is types.UnionType:
            members = [self.shape(arg, namespace) for arg in args if arg is not type(None)]
            union = _union(members)
            return replace(union, nullable=len(members) < len(args) or any(part.nullable for part in members))
        if not isinstance(origin, type):
            return _unknown(hint)
        return self._record(origin) or self._container(origin, args, namespace) or _scalar(origin)

    def _record(self, cls: type) -> Shape | None:
        record = self._records.get(cls)
        if record is None:
            record = new_record(cls)
            if record is None:
                return None
            self._records[cls] = record
            # Records end their own recursion, and an alias may well appear again inside one.
            outer, self._open_aliases = self._open_aliases, []
            try:
                record.members = fields_of(record, self.member)
            finally:
                self._open_aliases = outer
        if getattr(cls, "__pydantic_root_model__", False) and record.members:
            return replace(record.members[0].shape, build=cls)
        return Shape("record", record=record)

    def _container(self, cls: type, args: tuple[Any, ...], namespace: Namespace) -> Shape | None:
        if is_loaded_subclass(cls, "numpy", "ndarray"):
            scalar = next(iter(typing.get_args(args[1])), None) if len(args) == 2 else None
            return Shape("array", dtype=scalar if isinstance(scalar, type) and scalar is not Any else None)
        if not (cls in _LISTS or cls in _BUILT_LISTS or issubclass(cls, abc.Mapping)):
            return None
        parts = [self.shape(arg, namespace) for arg in args if arg is not Ellipsis]
        if issubclass(cls, abc.Mapping):
            return Shape("dict", parts=parts if len(parts) == 2 else [Shape("str"), Shape("any")])
        loose = "is a tuple, which is checked only as a list" if cls is tuple else None
        if cls is tuple and args and args[-1] is not Ellipsis:
            return Shape("tuple", parts=parts, build=tuple, loose=loose)
        return Shape("list", parts=parts or [Shape("any")], build=_BUILT_LISTS.get(cls), loose=loose)


def _union(members: list[Shape]) -> Shape:
    kinds = {member.kind for member in members}
    if len(members) == 1:
        return members[0]
    if kinds == {"choice"}:
        return Shape("choice", choices=[choice for member in members for choice in member.choices])
    if "path" in kinds and kinds <= {"path", "str"}:
        return Shape("path")
    if kinds <= {"int", "float", "number"}:
        kind: Any = "int" if kinds == {"int"} else "number"
        return Shape(kind, loose="is a union, which is checked only as a number")
    return Shape("union", parts=members, loose="is a union, so any value is accepted")


def _scalar(cls: Any) -> Shape:
    if issubclass(cls, enum.Enum):
        return Shape("choice", choices=[(choice_of(member), member) for member in cls])
    if issubclass(cls, os.PathLike):
        return Shape("path")
    if issubclass(cls, bool) or is_loaded_subclass(cls, "numpy", "bool_"):
        return Shape("bool")
    # The constrained types of pydantic 1 are subclasses that carry their bounds.
    if issubclass(cls, int) or is_loaded_subclass(cls, "numpy", "integer"):
        return constrain(Shape("int"), [cls])
    if issubclass(cls, float) or is_loaded_subclass(cls, "numpy", "floating"):
        return constrain(Shape("float"), [cls])
    if issubclass(cls, str):
        return constrain(Shape("str"), [cls])
    if is_loaded_subclass(cls, "decimal", "Decimal") or is_loaded_subclass(cls, "fractions", "Fraction"):
        return Shape("decimal", build=lambda number: cls(str(number)))
    if cls.__module__ == "numbers":
        return Shape("int" if cls.__name__ == "Integral" else "number")
    if is_loaded_subclass(cls, "datetime", "date") or is_loaded_subclass(cls, "datetime", "time"):
        # Python 3.10 does not read the Z that JavaScript writes.
        return Shape("str", build=lambda text: cls.fromisoformat(re.sub("Z$", "+00:00", text)))
    if is_loaded_subclass(cls, "uuid", "UUID"):
        return Shape("str", build=cls)
    return _unknown(cls)


def _unknown(hint: Any) -> Shape:
    name = hint.__name__ if isinstance(hint, type) else str(hint)
    return Shape("any", loose=f"is annotated {name}, which has no JSON form, so it arrives as plain JSON")
