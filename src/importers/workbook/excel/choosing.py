"""Functions that pass on one of their arguments as it is: blank, a range, or an error with its origin.

Every argument has been calculated already. That is harmless, as an error is only a value.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .scalars import Error, Raised, Scalar, order, to_flag, to_whole
from .values import Operand, Value, each, extent, lifted, value


def _choose(pick: Callable[..., int], deciders: Sequence[Operand], options: Sequence[Operand]) -> Value:
    count = len(deciders)
    if extent([value(decider) for decider in deciders]) == (1, 1):
        return lifted(lambda *scalars: options[pick(*scalars)], *deciders)
    return each(lambda *scalars: scalars[count + pick(*scalars[:count])], *deciders, *options)


def IF(condition: Operand, then: Operand, otherwise: Operand = False) -> Value:
    return _choose(lambda flag: 0 if to_flag(flag) else 1, [condition], [then, otherwise])


def IFERROR(tried: Operand, fallback: Operand) -> Value:
    return _choose(
        lambda scalar: int(isinstance(scalar, Error) and not scalar.doubt), [tried], [tried, fallback]
    )


def IFNA(tried: Operand, fallback: Operand) -> Value:
    return _choose(lambda x: int(isinstance(x, Error) and x.code == "#N/A"), [tried], [tried, fallback])


def IFS(*pairs: Operand) -> Value:
    def pick(*conditions: Scalar) -> int:
        return next((at for at, condition in enumerate(conditions) if to_flag(condition)), len(conditions))

    return _choose(pick, pairs[::2], [*pairs[1::2], Error("#N/A")])


def SWITCH(subject: Operand, *cases: Operand) -> Value:
    def pick(wanted: Scalar, *keys: Scalar) -> int:
        return next((at for at, key in enumerate(keys) if order(wanted, key) == 0), len(keys))

    fallback = cases[-1] if len(cases) % 2 else Error("#N/A")
    return _choose(pick, [subject, *cases[:-1:2]], [*cases[1::2], fallback])


def CHOOSE(position: Operand, *options: Operand) -> Value:
    def pick(scalar: Scalar) -> int:
        if not 1 <= to_whole(scalar) <= len(options):
            raise Raised("#VALUE!")
        return to_whole(scalar) - 1

    return _choose(pick, [position], options)
