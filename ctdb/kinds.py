"""The two kinds of code, and what follows from a code's kind with no arithmetic."""

from typing import NamedTuple

LINEAR = "linear"
STABILIZER = "stabilizer"
KINDS = (LINEAR, STABILIZER)

LABEL_PREFIXES = {LINEAR: "", STABILIZER: "q"}
"""What a label has before its first digit. So a label of one kind is never a label of the other."""
PAULIS = "IXZY"
"""The letter for the symbols x and z at one place of a qubit code, at the index x + 2z."""


def kind_of(label: str) -> str:
    """The kind of the code that has this label."""
    return STABILIZER if label.startswith(LABEL_PREFIXES[STABILIZER]) else LINEAR


def matrix_width(kind: str, n: int) -> int:
    """The number of columns in the matrix of a code of length n. A stabilizer has an X and a Z for each place."""
    return 2 * n if kind == STABILIZER else n


def in_brackets(kind: str, *parameters: object) -> str:
    """A code's parameters, as the textbooks write them.

    >>> in_brackets(LINEAR, 7, 4, 3), in_brackets(STABILIZER, 7, 1, "2..3")
    ('[7, 4, 3]', '[[7, 1, 2..3]]')
    """
    listed = ", ".join(map(str, parameters))
    return f"[[{listed}]]" if kind == STABILIZER else f"[{listed}]"


def kind_for(quantum: bool) -> str:
    """The kind that the argument `quantum` chooses."""
    return STABILIZER if quantum else LINEAR


class CodeTable(NamedTuple):
    """Which table of best codes is meant: that of one kind of code over GF(q). The qubit table is `QUBITS`."""

    q: int
    kind: str = LINEAR

    @classmethod
    def of_label(cls, label: str) -> "CodeTable":
        kind = kind_of(label)
        return cls(int(label.removeprefix(LABEL_PREFIXES[kind]).partition(".")[0]), kind)

    @property
    def least_k(self) -> int:
        """The cells have least_k <= k <= n. A quantum code with k = 0 has a distance like any other."""
        return int(self.kind == LINEAR)

    @property
    def stem(self) -> str:
        """The name of the table's files, such as q3 or quantum2."""
        return f"{'q' if self.kind == LINEAR else 'quantum'}{self.q}"

    def __str__(self) -> str:
        return f"GF({self.q})" if self.kind == LINEAR else f"quantum GF({self.q})"

    def cell_name(self, n: int, k: int) -> str:
        return f"{in_brackets(self.kind, n, k)} over GF({self.q})"


QUBITS = CodeTable(2, STABILIZER)
