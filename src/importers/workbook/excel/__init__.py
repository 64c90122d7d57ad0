"""Excel's rules for a translated workbook. Toolcrib wrote this folder (MIT licence); it needs no editing."""

from .choosing import CHOOSE, IF, IFERROR, IFNA, IFS, SWITCH
from .library import function
from .lookups import HLOOKUP, INDEX, LOOKUP, VLOOKUP, XLOOKUP, single, span
from .matching import MATCH, XMATCH
from .sheets import CellError, Sheet, date, error
from .texts import TEXT, TEXTJOIN
from .values import Value, array, value

__all__ = [
    "CHOOSE",
    "HLOOKUP",
    "IF",
    "IFERROR",
    "IFNA",
    "IFS",
    "INDEX",
    "LOOKUP",
    "MATCH",
    "SWITCH",
    "TEXT",
    "TEXTJOIN",
    "VLOOKUP",
    "XLOOKUP",
    "XMATCH",
    "CellError",
    "Sheet",
    "Value",
    "array",
    "date",
    "error",
    "function",
    "single",
    "span",
    "value",
]
