"""Checks that the codes given to one construction fit together."""

from ctdb.algebra.fields import Field
from ctdb.algebra.symbols import as_list
from ctdb.codes.linear import LinearCode
from ctdb.errors import InputError, brief


def as_codes(name: str, value: object) -> list[LinearCode]:
    """A caller's list of codes."""
    codes = as_list(name, value)
    if not all(isinstance(code, LinearCode) for code in codes):
        raise InputError(f"{name} must be a list of codes, not {brief(value)}")
    return codes


def common_field(*codes: LinearCode) -> Field:
    """The field of the codes, which must all have the same one."""
    field = codes[0]._space.field
    for code in codes:
        if code.q != field.q:
            raise InputError(f"the codes must be over one field, not {field} and {code._space.field}")
    return field


def check_same_space(first: LinearCode, second: LinearCode) -> Field:
    """Refuse two codes unless they lie in one space GF(q)^n, and return its field."""
    field = common_field(first, second)
    check_same_length(first, second)
    return field


def check_same_length(first: LinearCode, second: LinearCode) -> None:
    if first.length != second.length:
        raise InputError(f"the codes must have one length, not {first.length} and {second.length}")
