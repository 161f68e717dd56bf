"""Whether two codes are the same up to the order and the scaling of their coordinates."""

from __future__ import annotations

from dataclasses import replace

from ctdb.codes.linear import LinearCode, as_linear
from ctdb.invariants.equivalence.comparison import Equivalence, compare
from ctdb.runtime.job import Job


def equivalent(
    a: LinearCode, b: LinearCode, *, time_limit: float | None = None, threads: int | None = None
) -> Equivalence:
    """Decide whether two codes are monomially equivalent.

    They are if one becomes the other when its coordinates are permuted and multiplied by non-zero scalars. No
    automorphism of the field is applied. Over GF(2) this is permutation equivalence.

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
    for code in (a, b):
        as_linear(code, "equivalence", "equivalent takes two codes")
    job = Job.start(time_limit, threads)
    return compare(a._space, replace(job, known=a._known), b._space, replace(job, known=b._known))
