"""The layout of storage systems: data symbols in groups, with local and global parities."""

from __future__ import annotations

import numpy as np

from ctdb.algebra.fields import field_of
from ctdb.algebra.subspaces import Subspace
from ctdb.codes.constructors import constructor
from ctdb.codes.linear import LinearCode
from ctdb.errors import InputError
from ctdb.limits import check_integer, check_shape


@constructor("local_reconstruction_code(16, 12, 2, 2)")
def local_reconstruction_code(q: int, k: int, local_parities: int, global_parities: int) -> LinearCode:
    """A local reconstruction code: k data symbols in groups, with a parity for each group and some for all the data.

    Write l for `local_parities` and g for `global_parities`. The positions are the k data symbols, then the l local
    parities, then the g global ones, so n = k + l + g. The data is cut into l runs, whose sizes differ by at most one,
    the longer first. A local parity is the sum of its run, so at most ceil(k/l) symbols repair a lost data symbol.

    Global parity i is the sum of m_j / (j - (k + i)) over the data symbols m_j, where j and k + i stand for symbols.
    This Cauchy matrix and a column of ones make a [k + g + 1, k] MDS code. Splitting that column into the local
    parities, as in a pyramid code, lowers no weight. A single data symbol gives the weight g + 2, so d = g + 2.

    Args:
        q: The order of the field. With global parities, it is at least k + g.
        k: The number of data symbols.
        local_parities: The number l of groups, from 1 to k.
        global_parities: The number g of global parities, 0 or more.

    Returns:
        The [k + l + g, k, g + 2] code.

    References:
        Huang, Chen and Li, "Pyramid codes: flexible schemes to trade space for access efficiency in reliable data
        storage systems", 2007.
        Huang and others, "Erasure coding in Windows Azure Storage", 2012.

    Examples:
        >>> import ctdb
        >>> ctdb.local_reconstruction_code(256, 12, 2, 2)
        <[16, 12, 4] local reconstruction code over GF(256)>
    """
    field = field_of(q)
    check_integer("k", k, 1)
    check_integer("local_parities", local_parities, 1, k)
    check_integer("global_parities", global_parities, 0)
    n = k + local_parities + global_parities
    check_shape(k, n)
    if global_parities and q < k + global_parities:
        raise InputError(f"q must be at least k + global_parities = {k + global_parities}, not {q}")
    rows = np.eye(k, n, dtype=np.uint16)
    for group, members in enumerate(np.array_split(np.arange(k), local_parities)):
        rows[members, k + group] = 1
    if global_parities:
        points = field.elements[: k + global_parities]
        rows[:, k + local_parities :] = field.invert(field.subtract(points[:k, None], points[k:]))
    code = LinearCode._of_space(Subspace(field, rows))
    return code._by_theorem(global_parities + 2, "pyramid construction", rows[0])
