"""Converts an argparse script. It still parses its own arguments, so none changes its meaning."""

from __future__ import annotations

import ast
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .answers import steady
from .code import Code
from .data_files import OUTPUT_OPTION
from .draft import Case, Function, Port, Refused, literal_type, signature
from .glue import printed_numbers
from .names import COMPREHENSIONS, argument, called, claim, identifier, listed
from .observe import is_offline, observe, require_run
from .program import PRINTED
from .project import Project, first_paragraph

Option = dict[str, Any]
_FILE_WORDS = re.compile(r"(?i)(?<![a-z])(file(name|path)?|infile|path|csv|xlsx)s?(?![a-z])")


@dataclass
class Argument:
    port: Port
    # Code for its words on the command line.
    words: str
    option: Option


def _written(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)


def _is_file(option: Option) -> bool:
    if option["kind"] == "read":
        return True
    names = " ".join([option["dest"], *option["flags"]])
    is_other = OUTPUT_OPTION.search(names) or re.search(
        r"(?i)dir|folder|format|type|sep|delim|col|encod", names
    )
    says_file = _FILE_WORDS.search(names) or _FILE_WORDS.search(" ".join(option["help"].split()[:3]))
    is_path = option["kind"] == "path" or (option["kind"] == "text" and says_file)
    return bool(is_path and not is_other and not option["choices"])


def _has_fixed_defaults(project: Project, code: Code) -> bool:
    """Whether leaving an option out is always the same as typing the default that it had at the import."""
    parses = [call for call in code.calls if re.fullmatch(r"parse_(\w+_)?args", called(call))]
    looks_at_words = any(
        "argv" in ast.unparse(node) and not ast.unparse(node).startswith("len(")
        for node in code.nodes
        if isinstance(node, (ast.Compare, *COMPREHENSIONS))
    )
    is_filled = any(argument(call, 1, "namespace") for call in parses)
    return not (len(parses) > 1 or is_filled or looks_at_words or project.needs.variables)


def _flag(option: Option, port: Port, flag: str) -> str:
    if option["action"] == "BooleanOptionalAction":
        is_known = option["is_fixed"] and type(option["default"]) is bool
        port.type, port.default = "Boolean", option["default"] if is_known else None
        either = f'["{flag}" if {port.name} else "--no-{flag[2:]}"]'
        return f"([] if {port.name} is None else {either})" if port.default is None else either
    # The port says whether the flag is given, whatever the script then stores.
    port.type, port.default = ("Integer", 0) if option["action"] == "_CountAction" else ("Boolean", False)
    return f'["{flag}"] * {port.name}'


def _argument(option: Option, name: str, flag: str | None, glue: str) -> Argument:
    nargs, default = option["nargs"], option["default"]
    is_required = option["required"] and nargs not in ("?", "*")
    port = Port(name, "String", required=None if is_required else False, description=option["help"])
    if flag and nargs == 0:
        words = _flag(option, port, flag)
        port.required = False if port.default is None else None
        return Argument(port, words, option)
    is_file = _is_file(option)
    item = "File" if is_file else {"int": "Integer", "float": "Float"}.get(option["kind"], "String")
    port.type = literal_type(option["choices"]) if option["choices"] else item
    repeats = option["action"] in ("_AppendAction", "_ExtendAction") and not is_file
    is_list = nargs not in (None, "?") and not is_file
    for _ in range(is_list + (repeats and not (is_list and option["action"] == "_ExtendAction"))):
        port.type = f"list[{port.type}]"
    fits = isinstance(default, list) == is_list and (
        not option["choices"] or is_list or default in option["choices"]
    )
    # An action of the script's own may do to a typed value what it never does to its default.
    is_stored = option["action"] == "_StoreAction"
    if default is not None and option["is_fixed"] and fits and is_stored and not (is_file or is_required):
        port.default, port.required = default, None
    elif (other := option["other_default"] or default) not in (None, []) and not is_required:
        about = f"{'added to' if repeats else 'left empty:'} {other}"
        about += "" if option["is_fixed"] else ", unless the script picks another"
        port.description = f"{port.description} ({about})".lstrip()
    count = f", count={nargs}" if type(nargs) is int and is_list else ""
    if not flag:
        has_default = is_list and (default or option["other_default"])
        value = f'{glue}.some("{name}", {name})' if has_default else name
        return Argument(port, f"{glue}.words({value}{count})", option)
    if repeats and not (is_list and option["action"] == "_ExtendAction"):
        words = f'[word for each in {name} or [] for word in {glue}.option("{flag}", each{count})]'
        return Argument(port, words, option)
    known = "" if port.default is None else f", default={_written(port.default)}"
    return Argument(port, f'{glue}.option("{flag}", {name}{known}{count})', option)


def _arguments(
    project: Project, options: list[Option], taken: set[str], is_last: bool
) -> tuple[list[Argument], list[str]]:
    """Those of one parser, and the code for its part of the command line."""
    found = []
    for option in options:
        flag = max(option["flags"], key=lambda each: (not each.startswith("--no-"), len(each)), default=None)
        is_short = flag is None or (len(flag) == 2 and option["nargs"] != 0)
        name = claim(identifier(option["dest"] if is_short or flag is None else flag, "option"), taken)
        is_open = option["nargs"] in ("*", "+") or (not flag and option["nargs"] == "?")
        if option["nargs"] in ("...", "A...") or (is_open and not is_last):
            raise Refused(
                f"{project.path.name}: {flag or name} takes whatever follows it, which a form cannot say. "
                "Give it a fixed number of values, or name a function with --entry."
            )
        found.append(_argument(option, name, flag, project.glue))
    placed = [each for each in found if not each.option["flags"]]
    loose = [each for each in placed if each.option["nargs"] in ("?", "*", "+")]
    words = [f"*{each.words}" for each in placed]
    if len(loose) > 1:
        if loose != placed[-len(loose) :] or any(each.option["nargs"] != "?" for each in loose):
            raise Refused(
                f"{project.path.name}: {listed(each.port.name for each in loose)} each take a varying "
                "number of values, so the script could read one as another. Make them options, or name a "
                "function with --entry."
            )
        words[-len(loose) :] = [f"*{project.glue}.in_order({', '.join(each.port.name for each in loose)})"]
    if placed and is_last:
        words = [f"*{project.glue}.by_place({', '.join(words)})"]
    return found, [f"*{each.words}" for each in found if each.option["flags"]] + words


def _commands(
    parser: dict[str, Any], path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], list[Any]]]:
    """Each subcommand, with the parsers from the top down to its own."""
    if not parser["commands"]:
        yield path, [parser]
    for name, child in parser["commands"].items():
        yield from ((found, [parser, *chain]) for found, chain in _commands(child, (*path, name)))


def _case(project: Project, code: Code, path: tuple[str, ...], levels: list[list[Argument]]) -> list[Case]:
    """The original, on its defaults and on a made-up number for each argument that has none."""
    inputs: dict[str, Any] = {}
    line: list[str] = []
    for arguments, command in zip(levels, [*path, None], strict=True):
        for each in (each for each in arguments if each.port.required is None and each.port.default is None):
            samples: dict[str, list[float]] = {"Float": [len(inputs) + 10.5], "Integer": [len(inputs) + 2]}
            sample = each.option["choices"] or samples.get(each.port.type)
            if not sample or each.port.type.startswith("list"):
                return []
            inputs[each.port.name] = sample[0]
            line += [*each.option["flags"][:1], str(sample[0])]
        line += [command] if command else []
    runs = [observe(project, code, "command_line", arguments=line).get("printed") for _ in "12"]
    first, second = (printed_numbers(text or "") or ({"printed": text} if text else {}) for text in runs)
    expected = steady(first, second)
    return [Case(" ".join([project.path.name, *line]), inputs, expected)] if expected else []


def convert_command_line(project: Project, code: Code) -> list[Function]:
    project.refuse_options("inputs", "outputs")
    project.add(code)
    parser = require_run(project, observe(project, code, "command_line"))["parser"]
    if not parser:
        raise Refused(
            f"{project.path.name} does not parse its own command line when it is run, so options would do "
            "nothing. Call parse_args() with no list, or name a function with --entry."
        )
    project.description = first_paragraph(parser["description"]) or project.description
    commands = {" ".join(path): (path, chain) for path, chain in _commands(parser)}
    if unknown := [name for name in project.entries if name not in (*commands, "__main__")]:
        known = listed(filter(None, commands))
        raise Refused(
            f"{project.path.name} has no function or subcommand {listed(unknown)}. Its subcommands: {known}."
        )
    module, glue = project.module_name("commands"), project.glue
    functions, texts, names = [], [], {glue}
    is_fixed = _has_fixed_defaults(project, code)
    for path, chain in [commands[name] for name in project.entries if name in commands] or commands.values():
        name, taken = claim(identifier(" ".join(path), "run"), names), {glue, "word", "each"}
        levels, words = [], []
        for level, command in zip(chain, [*path, None], strict=True):
            options = [{**option, "is_fixed": is_fixed} for option in level["options"]]
            arguments, own = _arguments(project, options, taken, command is None)
            levels.append(arguments)
            words += [*own, *([_written(command)] if command else [])]
        ports = [each.port for arguments in levels for each in arguments]
        lines = "".join(f"        {word},\n" for word in words)
        texts.append(
            f'@{glue}.captured("printed")\n{signature(name, ports)}\n    arguments = [\n{lines}    ]\n'
            f'    return {glue}.run_script("{project.module}", arguments)\n'
        )
        outputs = [Port("printed", "String", description=PRINTED, widget="code")]
        cases = _case(project, code, path, levels) if is_offline(project) else []
        functions.append(
            Function(
                name, f"{module}:{name}", first_paragraph(chain[-1]["description"]), ports, outputs, cases
            )
        )
    title = f'"""Runs {project.module}.py as a command line would."""\n\nimport {glue}\n'
    project.write(module, "\n\n".join([title, *texts]))
    project.note(
        "Its numbers are those that it prints, as it rounds them. A function (--entry) gives every digit."
    )
    return functions
