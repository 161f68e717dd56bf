"""Whether two codes are the same up to the order and the scaling of their coordinates."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ctdb.algebra.stabilizers import Stabilizer
from ctdb.codes.methods.common import Code
from ctdb.errors import InputError, brief
from ctdb.invariants.equivalence.comparison import Equivalence, compare, inequivalent
from ctdb.invariants.quantum import classes
from ctdb.runtime.job import Job


def equivalent(a: Code, b: Code, *, time_limit: float | None = None, threads: int | None = None) -> Equivalence:
    """Decide whether two codes are monomially equivalent.

    They are if one becomes the other when its coordinates are permuted and multiplied by non-zero scalars. No
    automorphism of the field is applied. Over GF(2) this is permutation equivalence.

    Two quantum codes on qubits are equivalent if a permutation of the qubits and a Clifford gate on each one take
    the first to the second.

    Args:
        a: A code.
        b: Another code.
        time_limit: The most seconds to spend. By default there is no limit.
        threads: The number of threads. By default every core is used.

    Returns:
        An `Equivalence`. It holds a checked map from `a` to `b`, or names an invariant in which they differ, or says
        that the question is undecided.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 1.7.

    Examples:
        >>> import ctdb
        >>> answer = ctdb.equivalent(ctdb.LinearCode(3, ["110"]), ctdb.LinearCode(3, ["012"]))
        >>> answer.equivalent, answer.permutation, answer.scalars
        (True, [2, 0, 1], [1, 1, 2])
        >>> ctdb.equivalent(ctdb.LinearCode(3, ["110"]), ctdb.LinearCode(3, ["112"])).reason
        'they differ in zero-columns: 1 and 0'
    """
    job = Job.start(time_limit, threads)
    return compare_codes(a, b, lambda code: replace(job, known=code._known))


def compare_codes(a: Code, b: Code, job_of: Callable[[Code], Job]) -> Equivalence:
    """Compare two codes of either kind. `job_of` gives a code's job, which gets the results found on the way."""
    for code in (a, b):
        if not isinstance(code, Code):
            raise InputError(f"equivalent takes two codes, not {brief(code)}")
    first, second = a._space, b._space
    if first.kind != second.kind:
        return inequivalent("kind", first.kind, second.kind)
    if isinstance(first, Stabilizer) and isinstance(second, Stabilizer):
        return classes.compare(first, job_of(a), second, job_of(b))
    return compare(first, job_of(a), second, job_of(b))
