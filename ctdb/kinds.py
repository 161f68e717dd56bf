"""The two kinds of code, and what follows from a code's kind with no arithmetic."""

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


def in_brackets(kind: str, n: int, k: int, d: object) -> str:
    """A code's parameters, as the textbooks write them.

    >>> in_brackets(LINEAR, 7, 4, 3), in_brackets(STABILIZER, 7, 1, "2..3")
    ('[7, 4, 3]', '[[7, 1, 2..3]]')
    """
    return f"[[{n}, {k}, {d}]]" if kind == STABILIZER else f"[{n}, {k}, {d}]"
