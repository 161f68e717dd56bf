"""Small members of every family, drawn at random, and what exhaustive search says of a code.

`ARGUMENTS` maps a constructor's name to a function from a `random.Random` to its arguments. A file named
`members_*.py` anywhere under `tests/codes/` may add to it with an `ARGUMENTS` of its own, and may name the
constructors whose distance is exact at once in a set `EXACT_AT_ONCE`.
"""

import functools
import importlib
import itertools
from math import comb, gcd
from pathlib import Path

import numpy as np

from ctdb.algebra.cyclotomy import binomial_factors
from ctdb.algebra.fields import field_of
from ctdb.algebra.univariate import product, univariate_text
from ctdb.codes.constructors import all_constructors
from tests import naive

MAX_WORDS = 2**16


def make(name, *arguments, **keywords):
    return all_constructors()[name].function(*arguments, **keywords)


def is_small(code):
    if code._space.kind == "stabilizer":
        return code.q ** (code.n + code.k) <= MAX_WORDS
    return code.q ** min(code.dimension, code.length - code.dimension) <= MAX_WORDS


def true_weights(code):
    """By listing the code, or by listing its dual and the MacWilliams identities."""
    q, n, k = code.q, code.length, code.dimension
    if 2 * k <= n:
        return naive.weights(q, code._space.basis)

    def krawtchouk(w, i):
        return sum((-1) ** s * (q - 1) ** (w - s) * comb(i, s) * comb(n - i, w - s) for s in range(w + 1))

    counts = [(i, count) for i, count in enumerate(naive.weights(q, code._space.checks)) if count]
    return [sum(count * krawtchouk(w, i) for i, count in counts) // q ** (n - k) for w in range(n + 1)]


def true_distance(code):
    return next((w for w, count in enumerate(true_weights(code)) if w and count), code.length)


def words(code):
    return set(map(tuple, naive.codewords(code.q, code._space.basis).tolist()))


def _q(rng):
    return rng.choice(naive.ORDERS[:7])


def _rows(rng, q, count, n):
    return [[rng.randrange(q) for _ in range(n)] for _ in range(count)]


def _points(rng, q, m, most=12):
    return rng.sample(list(itertools.product(range(q), repeat=m)), rng.randint(1, min(most, q**m)))


def _symbols(rng, q, most=9):
    return rng.sample(range(q), rng.randint(1, min(q, most)))


def _divisor(rng, q, n, constant):
    field = field_of(q)
    factors = [f.polynomial for f in binomial_factors(field, n, constant)]
    repeats = n // sum(len(factor) - 1 for factor in factors)
    return univariate_text(field, product(field, [f for f in factors for _ in range(rng.randint(0, repeats))]))


def _exact(code):
    """The code with its true distance as a proved bound, so that a false theorem has no slack to hide in."""
    return code._by_theorem(true_distance(code), "exhaustive search")


def parent(rng, q=None, n=None, k=None):
    q = q or rng.choice([2, 2, 3, 4, 5])
    n = n or rng.randint(max(k or 1, 1), (k or 1) + 7)
    k = rng.randint(0, min(n, 4)) if k is None else k
    return _exact(make("random_code", q, n, k, rng.randrange(1000)))


def _structured(rng):
    names = ["bch_code", "extended_reed_solomon_code", "generalized_reed_solomon_code", "goppa_code"]
    code = member(rng.choice(names), rng) if rng.random() < 0.6 else parent(rng)
    return code if code.length > 1 else _structured(rng)


def _with_known_dual(rng):
    names = ["cartesian_code", "constacyclic_code", "evaluation_code", "hermitian_code", "reed_muller_code"]
    names += ["projective_reed_muller_code", "quadratic_residue_code", "toric_code", "trace_code", "permute"]
    return member(rng.choice(names), rng) if rng.random() < 0.7 else _structured(rng)


def _over_a_square(rng):
    while (code := _with_known_dual(rng)).q not in (4, 9, 16):
        pass
    return (code,)


def _alike(rng):
    """Two codes of one field and length, most often of one family."""
    q = _q(rng)
    n = rng.randint(1, 15)
    points = _symbols(rng, q)
    sets = [_symbols(rng, q, 3) for _ in range(2)]
    constant = rng.randrange(1, q)
    draw = rng.choice(
        [
            lambda: parent(rng, q, n),
            lambda: make("constacyclic_code", q, n, _divisor(rng, q, n, constant), constant),
            lambda: make("cartesian_code", q, sets, exponents=_rows(rng, 4, rng.randint(1, 3), 2)),
            lambda: make("cartesian_code", q, sets, degree=rng.randint(0, 2)),
            lambda: make("extended_reed_solomon_code", q, points, rng.randint(0, len(points))),
            lambda: make("reed_solomon_code", q, points, rng.randint(0, len(points))).dual(),
        ]
    )
    return draw(), draw()


def _monomial_map(rng):
    code = _structured(rng) if rng.random() < 0.8 else member("linear_code", rng)
    return code, rng.sample(range(code.n), code.n), [rng.randrange(1, code.q) for _ in range(code.n)]


def _polynomial(rng):
    q = _q(rng)
    degree = rng.randint(0, 5)
    return q, degree + rng.randint(not degree, 12), [*_rows(rng, q, 1, degree)[0], rng.randrange(1, q)]


def _with_a_word(rng):
    while True:
        code = parent(rng, k=rng.randint(1, 4))
        word = rng.choice(sorted(words(code)))
        if 0 < np.count_nonzero(word) < code.n:
            return code, word


def _inside(rng, code):
    messages = np.array(_rows(rng, code.q, rng.randint(0, code.dimension), code.dimension), int)
    rows = naive.product(code.q, messages, code._space.basis) if len(messages) else []
    return _exact(make("linear_code", code.q, rows, length=code.length))


def _removal(rng):
    code = _structured(rng)
    return code, rng.sample(range(code.length), rng.randint(0, min(4, code.length - 1)))


def _pair(rng, length=False, dimension=False):
    first = parent(rng)
    return first, parent(rng, first.q, first.length if length else None, first.dimension if dimension else None)


def _chain(rng, count):
    code = parent(rng)
    subcodes = [_inside(rng, code) for _ in range(count)]
    return code, *subcodes, *(parent(rng, code.q, k=code.dimension - each.dimension) for each in subcodes)


def _cyclic(rng, twisted):
    q, n = _q(rng), rng.randint(1, 28)
    constant = rng.randrange(1, q) if twisted else 1
    return (q, n, _divisor(rng, q, n, constant), constant)[: 3 + twisted]


def _bch(rng):
    q = _q(rng)
    n = rng.choice([n for n in range(1, 36) if gcd(n, q) == 1])
    return q, n, rng.randint(1, n), rng.choice([1, 1, rng.randint(-n, n)])


def _goppa(rng):
    q, m = rng.choice([(2, 3), (2, 4), (2, 5), (3, 2), (3, 3), (4, 2), (5, 2)])
    factors = [f"(x + {rng.randrange(q**m)})^{rng.randint(1, 2 if q == 2 else q - 1)}" for _ in range(2)]
    return q, m, "*".join([f"(x^2 + x + {rng.randrange(q**m)})", *factors][rng.randint(0, 2) :][:2])


def _shifts(rng, twisted):
    q, index = _q(rng), rng.randint(1, 3)
    rows = _rows(rng, q, rng.randint(1, 2), index * rng.randint(1, 4))
    return (q, rows, rng.randrange(1, q), index) if twisted else (q, rows, index)


def _circulants(rng):
    q = _q(rng)
    m = rng.randint(1, 9)
    constant = rng.randrange(1, q)
    divisor = _divisor(rng, q, m, constant)
    blocks = rng.randint(1, 3)
    factors = [np.array(_rows(rng, q, blocks, m)) for _ in range(rng.choice([1, 1, 2]))]
    generators = [[f"x*({divisor})*({univariate_text(field_of(q), f)})" for f in row] for row in factors]
    return q, m, generators, constant


def _reed_solomon(rng, generalized=False):
    q = rng.choice(naive.ORDERS)
    points = _symbols(rng, q)
    return (q, points, rng.randint(0, len(points)), [rng.randrange(1, q) for _ in points])[: 3 + generalized]


def _cartesian(rng):
    q, m = _q(rng), rng.randint(1, 3)
    sets = [_symbols(rng, q, 4) for _ in range(m)]
    options = [
        (None, rng.randint(0, 6)),
        (None, None, _rows(rng, 5, 3, m)),
        ([f"x1^2 + x{m}", "1", "x1*x1"],),
    ]
    return q, sets, *rng.choice(options)


def _graph(rng):
    edges = rng.sample(list(itertools.combinations(range(5), 2)), rng.randint(1, 10))
    return _q(rng), [[int(v in edge) for edge in edges] for v in range(5)], None, rng.randint(0, 3)


def _orbits(rng):
    q, degrees = rng.choice([2, 3, 4]), [rng.randint(1, 2) for _ in range(rng.randint(1, 2))]
    polynomials = [f"x^{e + 1} + {rng.randrange(q)}*x + {rng.randrange(1, q)}" for e in degrees]
    return q, polynomials, _rows(rng, q, rng.randint(1, 2), sum(degrees) + len(degrees)), rng.random() < 0.5


def _order(rng):
    q, m = _q(rng), rng.randint(1, 3)
    return q, [rng.randint(1, 4) for _ in range(m)], rng.randint(0, 8), _points(rng, q, m, 16)


def _concatenation(rng):
    order, q, k = rng.choice([(4, 2, 2), (8, 2, 3), (9, 3, 2), (16, 4, 2), (16, 2, 4), (3, 3, 1)])
    return parent(rng, order, rng.randint(2, 4), rng.randint(0, 2)), parent(rng, q, k=k)


def _levels(rng):
    inner = parent(rng, 2, k=3)
    steps = rng.choice([(1, 2), (2, 1)])
    outers = [parent(rng, 2**step, 4, rng.randint(0, 3)) for step in steps]
    return outers, [inner, _exact(make("subcode", inner, steps[1]))]


def _subfield(rng):
    order, q = rng.choice([(4, 2), (8, 2), (9, 3), (16, 4), (16, 2), (5, 5)])
    n = rng.randint(2, min(order, 9))
    points, k = rng.sample(range(order), n), rng.randint(0, n)
    return make("generalized_reed_solomon_code", order, points, k, [rng.randrange(1, order) for _ in points]), q


def _y1(rng):
    n = rng.randint(6, 9)
    return (parent(rng, n=n, k=rng.randint(0, 4)),)


_RESIDUES = [(2, 7), (2, 17), (2, 23), (2, 31), (3, 11), (3, 13), (4, 3), (4, 5), (4, 7), (4, 11), (4, 13)]
_RESIDUES += [(5, 11), (7, 3), (8, 7), (9, 5), (9, 7), (16, 3), (16, 5), (16, 7)]
_SPACES = [(2, 1), (2, 2), (2, 3), (2, 4), (3, 1), (3, 2), (4, 2), (5, 1), (5, 2), (8, 1), (9, 1)]

ARGUMENTS = {
    "append_columns": lambda rng: (
        code := parent(rng, k=rng.randint(1, 4)),
        _rows(rng, code.q, rng.randint(0, 3), code.dimension),
    ),
    "bch_code": _bch,
    "cartesian_code": _cartesian,
    "circulant_code": _circulants,
    "concatenate": _concatenation,
    "constacyclic_code": lambda rng: _cyclic(rng, True),
    "construction_x": lambda rng: _chain(rng, 1),
    "construction_xx": lambda rng: _chain(rng, 2),
    "construction_y1": _y1,
    "cyclic_code": lambda rng: _cyclic(rng, False),
    "direct_sum": _pair,
    "dual": lambda rng: (_with_known_dual(rng),),
    "evaluation_code": lambda rng: (
        q := _q(rng),
        _points(rng, q, 2),
        None,
        _rows(rng, 3, rng.randint(0, 4), 2),
    ),
    "extend": lambda rng: (_structured(rng),),
    "extended_reed_solomon_code": _reed_solomon,
    "generalized_concatenate": _levels,
    "generalized_reed_solomon_code": lambda rng: _reed_solomon(rng, True),
    "golay_code": lambda rng: (rng.choice([2, 3]), rng.random() < 0.5),
    "goppa_code": _goppa,
    "graph_code": _graph,
    "hamming_code": lambda rng: rng.choice([(2, 2), (2, 3), (2, 5), (3, 2), (3, 3), (4, 3), (8, 2), (9, 2)]),
    "hermitian_code": lambda rng: rng.choice([(4, rng.randint(0, 10)), (9, rng.randint(0, 34))]),
    "hermitian_dual": _over_a_square,
    "hull": lambda rng: (_with_known_dual(rng),),
    "intersection": _alike,
    "juxtapose": lambda rng: _pair(rng, dimension=True),
    "linear_code": lambda rng: (q := _q(rng), _rows(rng, q, rng.randint(1, 4), 6), rng.random() < 0.5),
    "orbit_code": _orbits,
    "order_code": _order,
    "pad": lambda rng: (parent(rng), rng.randint(0, 3)),
    "permute": _monomial_map,
    "polynomial_code": _polynomial,
    "product_code": _pair,
    "projective_reed_muller_code": lambda rng: (*rng.choice(_SPACES), rng.randint(1, 7)),
    "puncture": _removal,
    "quadratic_residue_code": lambda rng: (*rng.choice(_RESIDUES), rng.random() < 0.5),
    "quasi_cyclic_code": lambda rng: _shifts(rng, False),
    "quasi_cyclic_ldpc_code": lambda rng: ((np.array(_rows(rng, 5, 2, 4)) - 1).tolist(), rng.randint(4, 6)),
    "quasi_twisted_code": lambda rng: _shifts(rng, True),
    "random_code": lambda rng: (_q(rng), n := rng.randint(1, 9), rng.randint(0, n), rng.randrange(99)),
    "random_ldpc_code": lambda rng: (
        rng.randint(8, 20),
        rng.randint(0, 4),
        3 * rng.random(),
        2,
        rng.randrange(99),
    ),
    "reed_muller_code": lambda rng: (*rng.choice(_SPACES), rng.randint(0, 7)),
    "reed_solomon_code": _reed_solomon,
    "repetition_code": lambda rng: (_q(rng), rng.randint(1, 6)),
    "residual_code": _with_a_word,
    "schur_product": _alike,
    "shorten": _removal,
    "simplex_code": lambda rng: rng.choice(_SPACES),
    "subcode": lambda rng: (code := _structured(rng), rng.randint(0, code.dimension)),
    "subfield_subcode": _subfield,
    "sum_code": _alike,
    "tamo_barg_code": lambda rng: (*rng.choice([(7, 6), (9, 9), (16, 9)]), rng.randint(2, 4), 2),
    "toric_code": lambda rng: (_q(rng), (np.array(_rows(rng, 4, rng.randint(1, 3), 2)) - 2).tolist()),
    "trace_code": _subfield,
    "u_u_plus_v": lambda rng: _pair(rng, length=True),
    "universe_code": lambda rng: (_q(rng), rng.randint(1, 6)),
    "zero_code": lambda rng: (_q(rng), rng.randint(1, 6)),
    "zero_sum_code": lambda rng: (_q(rng), rng.randint(1, 6)),
}


@functools.cache
def further_files():
    root = Path(__file__).parents[2]
    paths = sorted(Path(__file__).parent.rglob("members_*.py"))
    return [importlib.import_module(".".join(path.relative_to(root).with_suffix("").parts)) for path in paths]


def all_arguments():
    return ARGUMENTS | {name: draw for file in further_files() for name, draw in file.ARGUMENTS.items()}


def member(name, rng):
    """A code from the constructor `name` that is small enough to list, or whose dual is."""
    while not is_small(code := make(name, *all_arguments()[name](rng))):
        pass
    return code
