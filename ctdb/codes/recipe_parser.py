"""Reading the text of a recipe into a tree of `Construction`s. Nothing in the text is ever evaluated.

A recipe is a call in Python's syntax, and `ast` parses it. Its arguments are numbers, text, True, False, None,
lists, `range(...)` and further calls. Databases hold recipes, so these differences from Python are permanent:

- Text in double quotes has JSON's escapes. Text in single quotes has none.
- A number is decimal, even with leading zeros, unless it starts with `0b`, `0o` or `0x`.
- Round brackets that are not a call's make a list, even around a single value.
- A line may break anywhere.

So the literals are read first, and `ast` sees only an outline with `_` in the place of each. A whole row of a matrix
counts as one literal, since a syntax tree would take about a kilobyte for each of its entries.

The module needs no arithmetic, so `show` can list the steps of a construction at once.
"""

import ast
import json
import logging
import re
from collections.abc import Collection
from typing import Any

from ctdb.codes.construction import MAX_DIGITS, Construction
from ctdb.errors import InputError, brief, unknown
from ctdb.limits import MAX_LENGTH, MAX_NESTING, check_integer

_PREFIXED = r"0[bB][01]+|0[oO][0-7]+|0[xX][0-9a-fA-F]+"
_NUMBER = rf"(?:{_PREFIXED}|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
_TEXT = r""""(?:[^"\\]++|\\.)*+"|'[^'\\]*+'"""
_ENTRY = re.compile(rf"(?>[-+]?{_NUMBER}|{_TEXT})")
_ENTRIES = rf"\s*+(?:{_ENTRY.pattern}\s*+(?:,\s*+|(?=[\])])))*+"
_TOKEN = re.compile(
    rf"""(?P<scalar>{_NUMBER}|{_TEXT})
       | (?P<row>\[{_ENTRIES}\]|\({_ENTRIES}\))
       | (?P<call>[A-Za-z_][A-Za-z0-9_]*+\s*+\()
       | (?P<list>[\[(])
       | (?P<close>[\])])
       | (?P<plain>[A-Za-z_][A-Za-z0-9_]*|[-+*/^,=]|\s+)
       | (?P<other>.)""",
    re.VERBOSE,
)
_MAX_RANGE_ITEMS = 100 * MAX_LENGTH
"""The most integers that all the ranges of one recipe may hold."""
_CHECK_COMMAS = "expected one number, text, list or call. Is a comma missing or left over?"
_USE_QUOTES = 'Put a polynomial or a symbol in quotes: "x + a"'


def parse(recipe: str, constructors: Collection[str] = ()) -> Construction:
    """The tree of a recipe, with a `Construction` for each call in it. No code is built.

    If the names of the constructors are given, a call of any other name is refused.
    """
    if not isinstance(recipe, str):
        raise InputError(f"a recipe must be text, not {brief(recipe)}")
    tree = _RecipeReader(recipe.strip(), constructors).read() if recipe.strip() else None
    if not isinstance(tree, Construction):
        raise InputError(f"a recipe must be a call such as hamming_code(2, 3), not {brief(recipe)}")
    return tree


def _syntax_tree(outline: str) -> ast.Expression:
    """Call `ast.parse`, and again if another thread has disturbed it.

    Python 3.11.5 to 3.11.7 raise a `SystemError` if two threads parse at once (CPython's issue 106905). A lock would
    not prevent that, since other libraries parse too.
    """
    while True:
        try:
            return ast.parse(outline, mode="eval")
        except SystemError as error:
            if "recursion depth mismatch" not in str(error):
                raise


class _RecipeReader:
    """The state of reading one recipe."""

    def __init__(self, recipe: str, constructors: Collection[str]) -> None:
        self.recipe = recipe
        self.constructors = constructors
        self.literals: dict[int, Any] = {}  # by the position at which each starts
        self.range_items = 0

    def error(self, position: int, cause: str) -> InputError:
        return InputError(f"recipe {brief(self.recipe)}, character {position + 1}: {cause}")

    def read(self) -> Any:
        outline = self.outline()
        try:
            tree = _syntax_tree(outline)
        except SyntaxError as error:
            cause = _CHECK_COMMAS if error.msg.startswith("invalid syntax") else error.msg
            raise self.error((error.offset or len(outline)) - 1, cause) from None
        except (RecursionError, MemoryError):  # Python's parser raises these for a long chain of operators.
            raise self.error(0, "a recipe does no arithmetic") from None
        return self.value(tree.body)

    def outline(self) -> str:
        """The recipe as one line of ASCII, with `_` for each literal and square brackets around each list.

        Every token keeps its position, so a column of the outline is a character of the recipe.
        """
        pieces = []
        open_brackets: list[re.Match[str]] = []
        for token in _TOKEN.finditer(self.recipe):
            kind = token.lastgroup
            if kind in ("row", "call", "list") and len(open_brackets) >= MAX_NESTING:
                raise self.error(token.start(), f"brackets nest deeper than the limit of {MAX_NESTING}")
            if kind == "scalar":
                self.literals[token.start()] = self.scalar(token)
                piece = "_"
            elif kind == "row":
                self.literals[token.start()] = list(map(self.scalar, _ENTRY.finditer(self.recipe, *token.span())))
                piece = "_"
            elif kind in ("call", "list"):
                open_brackets.append(token)
                piece = "[" if kind == "list" else "".join(token[0].split())
            elif kind == "close" and open_brackets and open_brackets[-1][0][-1] + token[0] in ("()", "[]"):
                piece = "]" if open_brackets.pop().lastgroup == "list" else ")"
            elif kind == "plain":
                piece = token[0].strip()
            else:
                raise self.error(token.start(), f"{brief(token[0])} does not belong here")
            pieces.append(piece.ljust(len(token[0])))
        return "".join(pieces)

    def scalar(self, token: re.Match[str]) -> int | float | str:
        """The value of a number, or of text in quotes."""
        text = token[0]
        if text[0] == "'":
            return text[1:-1]
        if text[0] == '"':
            try:
                return str(json.loads(text, strict=False))
            except ValueError:
                raise self.error(token.start(), "this text has a bad backslash") from None
        if len(text) > MAX_DIGITS:
            raise self.error(token.start(), "the number is too long")
        digits = text.lstrip("+-")
        if re.fullmatch(_PREFIXED, digits):
            return int(text, 0)
        if re.fullmatch(r"0[0-7]{2,}", digits) and int(digits) > 7:
            logging.getLogger("ctdb").warning(
                "%s is read as a decimal number. For octal, write 0o%s.", text, digits[1:]
            )
        return int(text) if digits.isdigit() else float(text)

    def value(self, node: ast.expr) -> Any:
        """What a node of the outline stands for. Any node that is not listed here is refused."""
        match node:
            case ast.Name("_") if node.col_offset in self.literals:
                return self.literals[node.col_offset]
            case ast.Constant(constant):
                return constant  # True, False or None: the outline has no other constants.
            case ast.UnaryOp(ast.UAdd() | ast.USub(), ast.Name()) if type(self.value(node.operand)) in (int, float):
                number = self.value(node.operand)
                return -number if isinstance(node.op, ast.USub) else number
            case ast.List(items):
                return [self.value(item) for item in items]
            case ast.Call(ast.Name(name)):
                return self.call(name, node)
            case ast.BinOp():
                raise self.error(node.col_offset, f"a recipe does no arithmetic. {_USE_QUOTES}")
            case ast.Name(name) if name == self.recipe:
                self.check_name(name)
                raise self.error(len(name), "expected ( and the arguments")
            case ast.Name():
                found = self.recipe[node.col_offset : node.end_col_offset]
                raise self.error(node.col_offset, f"{brief(found)} is no value. {_USE_QUOTES}")
        raise self.error(node.col_offset, _CHECK_COMMAS)

    def check_name(self, name: str) -> None:
        if self.constructors and name not in ("stored", "range") and name not in self.constructors:
            raise unknown("constructor", name, [*self.constructors, "stored"], "See `ctdb build --list`.")

    def call(self, name: str, node: ast.Call) -> Construction | range:
        self.check_name(name)
        arguments = [self.value(argument) for argument in node.args]
        if name == "range":
            return self.checked_range(arguments, node)
        keywords = {}
        for keyword in node.keywords:
            if keyword.arg is None:
                raise self.error(keyword.col_offset, "a recipe cannot unpack arguments with **")
            if keyword.arg in keywords:
                raise self.error(keyword.col_offset, f"{keyword.arg} is given twice")
            keywords[keyword.arg] = self.value(keyword.value)
        return Construction(name, tuple(arguments), keywords)

    def checked_range(self, arguments: list[Any], node: ast.Call) -> range:
        numbers = [check_integer("each argument of range", x, -(10**9), 10**9) for x in arguments]
        if node.keywords or not 1 <= len(numbers) <= 3 or numbers[2:] == [0]:
            raise self.error(node.col_offset, "range takes a stop, or a start, a stop and perhaps a step other than 0")
        values = range(*numbers)
        self.range_items += len(values)
        if len(values) > MAX_LENGTH or self.range_items > _MAX_RANGE_ITEMS:
            raise self.error(node.col_offset, f"the range is longer than the limit of {MAX_LENGTH:,}")
        return values
