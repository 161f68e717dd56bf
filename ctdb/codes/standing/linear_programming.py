"""Delsarte's linear-programming bound on the size of a code, in exact arithmetic.

Let K_j be the Krawtchouk polynomials of GF(q)^n, and let f = f_0 K_0 + ... + f_n K_n.
Suppose that f_0 > 0, that no f_j is negative, and that f(i) <= 0 for d <= i <= n.
Then a code of length n and minimum distance at least d has at most f(0) / f_0 words.
Such an f is a solution of the dual of Delsarte's program. The simplex method finds the best one,
and `checked_size` tests the three conditions afresh. So no bound rests on the search.

See MacWilliams and Sloane, The Theory of Error-Correcting Codes, chapter 17, section 4.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import comb, gcd, lcm
from operator import mul

from ctdb.errors import ContradictionError

LONGEST = 32
"""The bound is used up to this length. Its cost grows about as the fourth power of the length."""


@lru_cache(maxsize=4)
def krawtchouk(q: int, n: int) -> list[list[int]]:
    """Entry [i][j] is K_j(i), the coefficient of z^j in (1 + (q - 1) z)^(n - i) (1 - z)^i.

    >>> krawtchouk(3, 2)
    [[1, 4, 4], [1, 1, -2], [1, -2, 1]]
    """
    table = [[comb(n, j) * (q - 1) ** j for j in range(n + 1)]]
    for _ in range(n):
        above = table[-1]
        row = [1]
        for j in range(1, n + 1):
            row.append(above[j] - above[j - 1] - (q - 1) * row[-1])
        table.append(row)
    return table


def checked_size(q: int, n: int, d: int, coefficients: Sequence[int]) -> int:
    """The bound on the number of words that the coefficients f_0, ..., f_n prove. It is an error if they prove none.

    >>> checked_size(2, 8, 5, [1, 4, 0, 0, 0, 0, 0, 0, 0])
    33
    """
    table = krawtchouk(q, n)
    at_zero, *at_distances = (sum(map(mul, coefficients, row)) for row in [table[0], *table[d:]])
    if coefficients[0] <= 0 or min(coefficients) < 0 or max(at_distances) > 0:
        raise ContradictionError(f"the linear program for q = {q}, n = {n}, d = {d} gave a solution that is not valid")
    return int(at_zero // coefficients[0])


class _Simplex:
    """The dual program with f_0 = 1, as a simplex tableau of integers.

    Its variables are f_1, ..., f_n, numbered j, and the slacks -f(i), numbered -i. None of them may be negative.
    Variable 0 is f(0), which is to be made least.
    Each basic variable x has a row [scale, constant, a_1, ..., a_n] with a positive scale, which says that
    scale x + a_1 y_1 + ... + a_n y_n = constant. Here y_1, ..., y_n are the other variables, which are all 0.
    """

    def __init__(self, q: int, n: int) -> None:
        """Start at the solution for d = 1, in which every slack is 0 and every f_j is 1.

        The rows come from the inversion formula, q^n f_j = f(0) K_0(j) + ... + f(n) K_n(j).
        """
        table = krawtchouk(q, n)
        self.n = n
        self.columns = {column: 1 - column for column in range(2, n + 2)}
        self.rows = {0: [1, q**n, *(-size for size in table[0][1:])]}
        for j in range(1, n + 1):
            self.rows[j] = [q**n, q**n, *(table[j][i] - table[0][i] for i in range(1, n + 1))]

    def _pivot(self, column: int) -> None:
        """Raise the variable of a column until a basic variable falls to 0, and let the two change places."""
        limits = {x: row for x, row in self.rows.items() if x and row[column] > 0}
        leaving, *others = sorted(limits)
        for x in others:
            if limits[x][1] * limits[leaving][column] < limits[leaving][1] * limits[x][column]:
                leaving = x
        pivot_row = self.rows.pop(leaving)
        pivot = pivot_row[column]
        pivot_row[column] = pivot_row[0]
        pivot_row[0] = 0
        for x, row in self.rows.items():
            common = gcd(pivot, row[column])
            own_factor = pivot // common
            pivot_factor = row[column] // common
            row[column] = 0
            combined = [own_factor * a - pivot_factor * b for a, b in zip(row, pivot_row, strict=True)]
            content = gcd(*combined)
            self.rows[x] = [a // content for a in combined]
        pivot_row[0] = pivot
        self.rows[self.columns[column]] = pivot_row
        self.columns[column] = leaving

    def release(self, i: int) -> None:
        """Drop the condition f(i) <= 0. The slack may then fall below 0. It is made basic, and forgotten."""
        for column, variable in self.columns.items():
            if variable == -i:
                for row in self.rows.values():
                    row[column] = -row[column]
                self._pivot(column)
                break
        del self.rows[-i]

    def minimise(self) -> None:
        """Pivot until f(0) is least. Bland's rule, which takes the variable of least number, cannot cycle."""
        while useful := [column for column in self.columns if self.rows[0][column] > 0]:
            self._pivot(min(useful, key=self.columns.__getitem__))

    def coefficients(self) -> list[int]:
        """The solution f_0, ..., f_n, times a common denominator."""
        basic = {j: row for j, row in self.rows.items() if j > 0}
        scale = lcm(*(row[0] for row in basic.values()))
        return [scale, *(basic[j][1] * scale // basic[j][0] if j in basic else 0 for j in range(1, self.n + 1))]


def _solutions(q: int, n: int) -> Iterator[list[int]]:
    """The best coefficients for d = 2, ..., n. Each solution is valid for the next d, so the search goes on from it."""
    program = _Simplex(q, n)
    for d in range(2, n + 1):
        program.release(d - 1)
        program.minimise()
        yield program.coefficients()


@lru_cache(maxsize=4096)
def sizes(q: int, n: int) -> list[int]:
    """For d = 1, ..., n, the bound on the number of words in a code of length n and distance d over GF(q).

    >>> sizes(2, 8)
    [256, 128, 25, 16, 4, 3, 2, 2]
    """
    return [q**n, *(checked_size(q, n, d, solution) for d, solution in enumerate(_solutions(q, n), 2))]
