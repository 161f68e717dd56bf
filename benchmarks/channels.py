"""Belief propagation on an LDPC code, beside the `ldpc` package in the same run.

    python benchmarks/channels.py MACKAY_504_1008.alist [--at 2] [--frames 5000]

It needs `pip install ldpc`. It is meant for MacKay's [1008, 504] code, which is in his Encyclopedia of Sparse Graph
Codes and in github.com/aff3ct/configuration_files. All sides run on one thread with at most 50 iterations, and are
timed by CPU time. ctdb's time is that of a whole simulation, with its noise; the peer's is that of decoding alone.
"""

import argparse
import math
import time

import ldpc
import numpy as np

import ctdb

STEP = 0.1  # in dB, between the two points that give the curve's slope
ITERATIONS = 50


def run_peer(checks, ratios, **settings):
    """Return the frames a second, and for each frame whether it is in error."""
    decoder = ldpc.BpDecoder(checks, error_rate=0.1, max_iter=ITERATIONS, input_vector_type="syndrome", **settings)
    hard = (ratios < 0).astype(np.uint8)
    syndromes = (hard.astype(np.float32) @ checks.T.astype(np.float32) % 2).astype(np.uint8)
    probabilities = 1 / (1 + np.exp(np.abs(ratios)))
    wrong = []
    start = time.process_time()
    for word, syndrome, chances in zip(hard, syndromes, probabilities, strict=True):
        decoder.update_channel_probs(chances)
        wrong.append((decoder.decode(syndrome) != word).any())
    return len(ratios) / (time.process_time() - start), np.array(wrong)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", help="the parity checks of a binary code")
    parser.add_argument("--at", type=float, default=2.0, help="Eb/N0 in dB")
    parser.add_argument("--frames", type=int, default=5000, help="for the peer; ctdb takes 20 times as many")
    arguments = parser.parse_args()
    code = next(iter(ctdb.read_codes(arguments.file))).code
    checks = code._given_checks.astype(np.uint8)

    variance = 1 / (2 * code.rate * 10 ** (arguments.at / 10))
    noise = np.random.default_rng(1).standard_normal((arguments.frames, code.length))
    ratios = 2 * (1 + math.sqrt(variance) * noise) / variance
    min_sum_speed, min_sum = run_peer(checks, ratios, bp_method="minimum_sum", ms_scaling_factor=0.8)
    exact_speed, exact = run_peer(checks, ratios, bp_method="product_sum")

    with ctdb.Database(":memory:", atlas=False) as db:
        record = db.add(code, compute=False)
        options = {"errors": 10**9, "threads": 1, "method": "belief-propagation", "iterations": ITERATIONS}
        db.simulate(record, "awgn", arguments.at, frames=1, **options)
        start = time.process_time()
        (rate,) = db.simulate(record, "awgn", arguments.at, frames=20 * arguments.frames, **options)
        speed = rate.new_frames / (time.process_time() - start)
        (lower,) = db.simulate(record, "awgn", arguments.at - STEP, frames=10 * arguments.frames, **options)

    print(f"ldpc, min-sum:     {min_sum_speed:>9,.0f} frames a second, frame error rate {min_sum.mean():.4f}")
    print(f"ldpc, sum-product: {exact_speed:>9,.0f} frames a second, frame error rate {exact.mean():.4f}")
    print(f"ctdb:              {speed:>9,.0f} frames a second, frame error rate {rate.fer:.4f}")
    print(f"ctdb is {speed / min_sum_speed:.1f} times as fast as min-sum")
    if not exact.any() or not 0 < rate.fer < lower.fer:
        raise SystemExit("there are too few errors to compare the rates: lower --at, or raise --frames")
    decibels_per_log = STEP / math.log(lower.fer / rate.fer)  # the slope of ctdb's own curve
    loss = decibels_per_log * math.log(rate.fer / exact.mean())
    margin = decibels_per_log * 2 * math.sqrt(1 / exact.sum() + 1 / rate.frame_errors)
    print(f"ctdb loses {loss:.3f} +- {margin:.3f} dB to sum-product")


if __name__ == "__main__":
    main()
