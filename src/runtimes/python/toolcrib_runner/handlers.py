"""Finds the function that `dotted.module:function` names."""

import importlib
import os
import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any

from .failure import HandlerError


def import_handler_module(name: str, code: str) -> ModuleType:
    # The package's own `signal.py` or `json.py` must win over a module that the runner has loaded.
    top = name.partition(".")[0]
    if os.path.exists(os.path.join(code, f"{top}.py")) or os.path.isdir(os.path.join(code, top)):
        for loaded in [loaded for loaded in sys.modules if loaded.partition(".")[0] == top]:
            del sys.modules[loaded]
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if error.name and f"{name}.".startswith(f"{error.name}."):
            path = name.replace(".", "/")
            raise HandlerError(
                f"The package has no {path}.py. Add it, or correct the handler's name."
            ) from None
        raise


def find_handler(module: ModuleType, handler: str) -> Callable[..., Any]:
    name = handler.partition(":")[2]
    found = getattr(module, name, None)
    if callable(found):
        return found  # type: ignore[no-any-return]
    own = [
        key
        for key, value in vars(module).items()
        if callable(value) and getattr(value, "__module__", None) == module.__name__ and key[0] != "_"
    ]
    offer = f" It has: {', '.join(own[:20])}." if own else ""
    raise HandlerError(f'The module {module.__name__} has no function "{name}".{offer}')
