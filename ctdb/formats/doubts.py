"""Notice a matrix that is unlikely to be meant as it was read, and name the flag that would read it otherwise."""

from __future__ import annotations

from pathlib import PurePath

from ctdb.codes.interface import space_of
from ctdb.codes.linear import LinearCode
from ctdb.formats.document import Flags
from ctdb.formats.raw_matrix import RawMatrix
from ctdb.formats.roles import role_of


def doubt(raw: RawMatrix, flags: Flags, code: LinearCode, count: int, is_check: bool) -> str | None:
    """Return a note if the matrix, of `count` rows, is tall, loses rank, or gives the zero code or the whole space.

    There is none if the file vouches for the code by its label, or by its length and dimension.
    """
    n, k = code.length, code.dimension
    if raw.facts.label or (raw.facts.n, raw.facts.k) == (n, k) or not count:
        return None
    rank = n - k if is_check else k
    findings = []
    if count > n:
        findings.append(f"is taller than wide ({count} x {n})")
    elif rank < count:
        findings.append(f"has {count} rows but rank {rank} over GF({code.q})")
    if k in (0, n):
        findings.append("gives the whole space" if k else "gives the zero code")
    if not findings:
        is_settled = raw.facts.variable or flags.generator or flags.parity_check
        return f"line {raw.line}: {raw.facts.doubt}" if raw.facts.doubt and not is_settled else None
    if count > n and flags.transpose:
        advice = "If its rows are the vectors, leave out --transpose."
    elif count > n:
        advice = "If its columns are the vectors, pass --transpose."
    elif flags.split is False:
        advice = "If it is several codes, leave out --no-split."
    elif space_of(code).field.degree > 1 and not (raw.exponents or flags.exponents):
        advice = "If its entries are exponents, pass --exponents; if its field has another polynomial, --modulus."
    elif rank == count:
        advice = "If that is not meant, check the field, -q, and whether the entries are shifts, --lift."
    elif is_check:
        advice = "That is usual for sparse checks." + " If it is not meant, check the field, -q." * (not raw.facts.q)
    else:
        advice = "If the rows are checks, which are often dependent, pass --parity-check. Else check the field, -q."
    return f"line {raw.line}: the matrix {' and '.join(findings)}. {advice}"


def doubt_from_file_name(file_name: str, raw: RawMatrix, flags: Flags) -> str | None:
    """Return a note if only the file's name, such as H.csv, says that the rows are parity checks."""
    if raw.facts.is_check is not None or flags.generator or flags.parity_check or flags.lift or raw.lift:
        return None
    role = role_of(PurePath(file_name).name.partition(".")[0])
    if role and role.is_check:
        return "the rows are read as generators. If they are checks, as the file's name suggests, pass --parity-check."
    return None
