"""The kernels that say how much a code would be worth to a search."""

from ctdb.kernels.jit import Array, inlined, kernel


@inlined
def _cell_value(old: int, d: int, wanted: int, known: int, priority: float, step: float, record: float) -> float:
    """The worth of raising one cell from the distance `old` to d."""
    on_the_way = priority * ((d >= wanted) + step * (min(d, wanted) - old)) if old < wanted else 0.0
    return on_the_way + record * (priority > 0 and old <= known < d)


@kernel
def code_values(
    codes: Array, built: Array, wanted: Array, known: Array, priorities: Array, step: float, record: float, out: Array
) -> None:
    """Set out[i] to the worth of the cells that the code with (n, k, d) = codes[i] would improve.

    The tables are indexed by [n, k], and `wanted` ends with the last length that counts. A cell is worth its priority
    when it reaches `wanted`, `step` times its priority for each unit on the way, and `record` when it passes `known`.

    A code reaches cells by shortening, padding and puncturing. `built` is closed under these, so each loop may stop at
    the first cell that the code does not improve.
    """
    longest = len(wanted) - 1
    for i in range(len(codes)):
        redundancy = codes[i, 0] - codes[i, 1]
        total = 0.0
        for k in range(min(codes[i, 1], longest), 0, -1):
            first = min(k + redundancy, longest)
            if built[first, k] >= codes[i, 2] - (k + redundancy - first) and first == k + redundancy:
                break
            for direction in (-1, 1):
                n = first + (direction > 0)
                while k <= n <= longest:
                    d = codes[i, 2] - max(0, k + redundancy - n)
                    old = built[n, k]
                    if d <= old:
                        break
                    total += _cell_value(old, d, wanted[n, k], known[n, k], priorities[n, k], step, record)
                    n += direction
        out[i] = total


@kernel
def quantum_code_values(
    codes: Array, built: Array, wanted: Array, known: Array, priorities: Array, step: float, record: float, out: Array
) -> None:
    """The same for pure quantum codes. Puncturing t places gives [[n - t, k + t, d - t]].

    Each of those codes reaches more cells by subcodes, and by lengthening if k > 0.
    Of these, only the ones in its own row and column are new.
    """
    for i in range(len(codes)):
        total = 0.0
        for t in range(codes[i, 2] - 1):
            first, most, d = codes[i, 0] - t, codes[i, 1] + t, codes[i, 2] - t
            for k in range(most, -1, -1):
                if most > first or built[first, k] >= d:
                    break
                for n in range(first, min(len(wanted), len(built) if k and (k == most or not t) else first + 1)):
                    if built[n, k] >= d:
                        break
                    total += _cell_value(built[n, k], d, wanted[n, k], known[n, k], priorities[n, k], step, record)
        out[i] = total
