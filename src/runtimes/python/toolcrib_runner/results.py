"""Turns what a handler returned into its outputs."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .json_values import NO_TYPE, NotJson, PortType, field_types, key_text, to_value
from .objects import as_mapping


def to_outputs(returned: Any, ports: list[dict[str, Any]]) -> tuple[dict[str, Any], dict[str, Path]]:
    """The outputs as JSON values, and those that are files. Raises a TypeError that names the output."""
    types: dict[str, PortType] = {port["name"]: port["type"] for port in ports}
    values: dict[str, Any] = {}
    files: dict[str, Path] = {}
    for key, thing in _by_name(returned, types).items():
        name = key
        try:
            name = key_text(key)
            if name in values or name in files:
                raise NotJson("is returned twice, under keys that read the same as text. Rename one.")
            port_type = types.get(name, NO_TYPE)
            if port_type.get("kind") == "file":
                if thing is not None:
                    files[name] = _file_path(thing)
            elif port_type is NO_TYPE and isinstance(thing, Path) and os.path.isfile(thing):
                files[name] = thing
            else:
                values[name] = to_value(thing, port_type, set())
        except NotJson as error:
            raise TypeError(f'The output "{name}{error.path}" {error.reason}') from None
        except RecursionError:
            raise TypeError(f'The output "{name}" is nested too deeply. Return a flatter value.') from None
    return values, files


def _file_path(thing: Any) -> Path:
    if not isinstance(thing, str | os.PathLike):
        raise NotJson(
            f"is a file, but the handler gave {type(thing).__name__}. Write it and return its Path."
        )
    return Path(thing)


def _by_name(returned: Any, types: dict[str, PortType]) -> Mapping[Any, Any]:
    if type(returned) is dict and (not types or not types.keys().isdisjoint(returned)):
        return returned
    file_names = [name for name, port_type in types.items() if port_type["kind"] == "file"]
    value_names = [name for name in types if name not in file_names]
    only = value_names[0] if len(value_names) == 1 else None
    mapping = None if type(returned) is float else as_mapping(returned, types)
    if mapping is not None:
        is_the_value = only and types.keys().isdisjoint(mapping) and _fills(returned, mapping, types[only])
        return {only: returned} if is_the_value else mapping
    if len(file_names) == 1 and (
        isinstance(returned, Path) or (isinstance(returned, str) and not value_names)
    ):
        return {file_names[0]: returned}
    if returned is None and types and only is None:  # It wrote its files, and has no more to say.
        return {}
    return {only or "result": returned}


def _fills(returned: Any, mapping: Mapping[Any, Any], port_type: PortType) -> bool:
    """Whether a dict or record that names no output is itself the value of the only one."""
    kind = port_type["kind"]
    if kind == "struct":
        aliases = {"force", "moment"} if port_type.get("name") == "Torsor" else set()
        return not (field_types(port_type).keys() | aliases).isdisjoint(mapping)
    return kind in ("dict", "object") or (kind in ("vector", "list") and isinstance(returned, tuple))
