"""The distance of best-known qubit codes, beside the same proof on their binary images, in wall seconds.

    python benchmarks/stabilizers.py best_known_to_80.txt

The file is from Webster, Jacob and Higgott's codeDistance. The image (x | z | x + z) doubles every weight, so
`relative_distance` on it is a second way to the same number.
"""

import sys
import time

import numpy as np

import ctdb


def timed(work):
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def direct(rows: np.ndarray, threads: int = 1) -> int:
    return ctdb.stabilizer_code(2, rows).minimum_distance(threads=threads)


def by_image(rows: np.ndarray) -> int:
    x, z = np.hsplit(rows, 2)
    normalizer = np.array(ctdb.LinearCode.from_parity_check(2, np.hstack([z, x])).generator_matrix)
    halves = (np.hsplit(words, 2) for words in (normalizer, rows))
    return (
        ctdb.relative_distance(*(ctdb.LinearCode(2, np.hstack([x, z, x ^ z])) for x, z in halves), threads=1).value // 2
    )


def main() -> None:
    codes = {e.code.n: np.array(e.code.stabilizer_matrix) for e in ctdb.read_codes(sys.argv[1], quantum=True)}
    direct(codes[71]), by_image(codes[50])  # to load the kernels
    for lengths in (range(3, 64), [64], [65]):
        ours, seconds = timed(lambda lengths=lengths: [direct(codes[n]) for n in lengths])
        theirs, image_seconds = timed(lambda lengths=lengths: [by_image(codes[n]) for n in lengths])
        assert ours == theirs
        print(f"n = {lengths[0]}..{lengths[-1]}: {seconds:.3g} s; by the image {image_seconds:.3g} s", flush=True)
    for n in (71, 79):
        d, seconds = timed(lambda n=n: direct(codes[n], 2))
        print(f"[[{n}, {n - len(codes[n])}, {d}]] on two threads: {seconds:.3g} s", flush=True)


if __name__ == "__main__":
    main()
