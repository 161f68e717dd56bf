"""Batch decoding of Reed-Solomon [255, 223] words with 16 errors each, beside galois in the same run.

    python benchmarks/decoding.py [--words 2000]

Both sides are compiled first, run on one thread, and are timed by CPU time, the best of three. Each must
return the sent codewords. ctdb's time includes its check of every answer and its result objects.
"""

import argparse
import time

import galois
import numba
import numpy as np

from ctdb import build
from ctdb.decoding.decoder import decode_many


def best_of_three(run):
    times = []
    for _ in range(3):
        start = time.process_time()
        answer = run()
        times.append(time.process_time() - start)
    return min(times), answer


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--words", type=int, default=2000)
    count = parser.parse_args().words
    numba.set_num_threads(1)

    # galois lists a word's coefficients from the highest degree down: position j has the point a^(254 - j).
    peer = galois.ReedSolomon(255, 223, field=galois.GF(256))
    points = (peer.alpha ** np.arange(254, -1, -1)).tolist()
    code = build(f"reed_solomon_code(256, {points}, 223)")

    rng = np.random.default_rng(1)
    sent = peer.encode(peer.field(rng.integers(0, 256, (count, 223))))
    errors = np.zeros((count, 255), int)
    errors[:, :16] = rng.integers(1, 256, (count, 16))
    received = sent + peer.field(rng.permuted(errors, axis=1))

    peer.decode(received[:2], output="codeword")
    decode_many(code, received)
    theirs, their_words = best_of_three(lambda: peer.decode(received, output="codeword"))
    ours, our_words = best_of_three(lambda: decode_many(code, received))
    if not their_words.tolist() == [decoded.codeword for decoded in our_words] == sent.tolist():
        raise SystemExit("a decoder did not return the sent codewords")
    print(f"galois {galois.__version__}: {count / theirs:>9,.0f} words a second")
    print(f"ctdb: {count / ours:>9,.0f} words a second")
    print(f"ctdb is {theirs / ours:.1f} times as fast")


if __name__ == "__main__":
    main()
