"""A package's functions, ready to be called with a job's inputs."""

from collections.abc import Callable
from contextlib import ExitStack
from inspect import iscoroutinefunction
from pathlib import Path
from types import CoroutineType
from typing import Any

from .arguments import make_binder
from .failure import HandlerError
from .handlers import find_handler, import_handler_module
from .results import to_outputs


class Function:
    def __init__(self, handler: Callable[..., Any], described: dict[str, Any]) -> None:
        self._handler = handler
        self._bind = make_binder(handler, described["inputs"])
        self._outputs = described["outputs"]

    def call(self, inputs: dict[str, Any], workspace: str) -> dict[str, Any]:
        args, kwargs = self._bind(inputs)
        returned = self._handler(*args, **kwargs)
        if isinstance(returned, CoroutineType):
            import asyncio

            returned = asyncio.run(returned)
        outputs, files = to_outputs(returned, self._outputs)
        if files:
            _hand_over(files, Path(workspace, "out", "files"))
        return {"outputs": outputs, "returnedNothing": returned is None}


def load_functions(plan: dict[str, Any]) -> dict[str, Function]:
    module = import_handler_module(plan["module"], plan["code"])
    functions = {}
    for described in plan["functions"]:
        handler = find_handler(module, described["handler"])
        functions[described["name"]] = Function(handler, described)
        if iscoroutinefunction(handler):
            import asyncio  # noqa: F401  (here, so that no job pays for it)
    return functions


def _hand_over(files: dict[str, Path], folder: Path) -> None:
    """Puts the returned files where the workspace contract wants them."""
    import shutil

    with ExitStack() as opened:
        # All are opened first, since the file of one output may lie in the place of another.
        sources = {}
        for port, path in files.items():
            if not path.is_file():
                raise HandlerError(
                    f'The output "{port}" is the path {path}, but no file is there. Write it first.'
                )
            target = folder / f"{port}{path.suffix}"
            if target.is_symlink() or not (target.exists() and target.samefile(path)):
                sources[target] = opened.enter_context(path.open("rb"))
        for target, source in sources.items():
            target.unlink(missing_ok=True)
            with target.open("wb") as copy:
                shutil.copyfileobj(source, copy)
