"""The GF(256) kernel on 8 data and 7 parity shards, beside ISA-L and zfec in the same run, and the whole commands.

    python benchmarks/shards.py [--megabytes 1000] [--folder DIR]

It needs `pip install zfec` and ISA-L (Debian's libisal2). The kernels run on one thread and are timed by CPU time, the
best of three. ISA-L gets the same matrix, and must give the same bytes. The commands are timed by the clock, from their
start until their output is on the disk, so they are shown beside a plain write of as many bytes.
Set NUMBA_CPU_NAME=generic to time the kernel without the processor's byte shuffles.
"""

import argparse
import ctypes
import ctypes.util
import filecmp
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import zfec

import ctdb
from ctdb.algebra.byte_rows import combine_rows

K, N = 8, 15
RECIPE = f"reed_solomon_code(256, range({N}), {K})"
BLOCK = 2**18


def megabytes_a_second(run, repeats):
    times = []
    for _ in range(3):
        start = time.process_time()
        for _ in range(repeats):
            run()
        times.append(time.process_time() - start)
    return repeats * K * BLOCK / min(times) / 1e6


def page_aligned(rows):
    memory = np.zeros(rows * BLOCK + 4096, np.uint8)
    return memory[-memory.ctypes.data % 4096 :][: rows * BLOCK].reshape(rows, BLOCK)


def time_kernels():
    space = ctdb.build(RECIPE)._space
    matrix = space.basis[:, K:].T
    data, ours, theirs = page_aligned(K), page_aligned(N - K), page_aligned(N - K)
    data[:] = np.random.default_rng(1).integers(256, size=data.shape)
    combine_rows(space.field, matrix, data, ours)
    speed = megabytes_a_second(lambda: combine_rows(space.field, matrix, data, ours), 200)

    isal = ctypes.CDLL(ctypes.util.find_library("isal") or "libisal.so.2")
    tables = ctypes.create_string_buffer(32 * matrix.size)
    isal.ec_init_tables(K, N - K, matrix.astype(np.uint8).tobytes(), tables)
    pointers = [(ctypes.c_void_p * len(rows))(*(row.ctypes.data for row in rows)) for rows in (data, theirs)]
    isal_speed = megabytes_a_second(lambda: isal.ec_encode_data(BLOCK, K, N - K, tables, *pointers), 200)
    if not np.array_equal(ours, theirs):
        raise SystemExit("ctdb and ISA-L give different parities")

    encoder = zfec.Encoder(K, N)
    blocks = [row.tobytes() for row in data]
    zfec_speed = megabytes_a_second(lambda: encoder.encode(blocks, list(range(K, N))), 20)
    for name, value in (("ISA-L", isal_speed), ("zfec", zfec_speed), ("ctdb", speed)):
        print(f"{name:<6} {value:>7,.0f} MB of data a second")
    print(f"ctdb has {speed / isal_speed:.2f} of ISA-L's speed")
    print(f"ctdb is {speed / zfec_speed:.1f} times as fast as zfec")


def time_commands(folder, megabytes):
    def command(*arguments):
        start = time.perf_counter()
        line = [sys.executable, "-m", "ctdb", "--db", folder / "codes.sqlite", *arguments]
        subprocess.run(line, check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - start

    def report(name, seconds):
        print(f"{name:<28} {megabytes / seconds:>6,.0f} MB of the file a second")

    command("build", RECIPE, "--name", "rs")
    chunk = np.random.default_rng(2).bytes(10**6 + 1000)
    start = time.perf_counter()
    with (folder / "file").open("wb") as file:
        for number in range(megabytes):
            file.write(chunk[number % 1000 :][: 10**6])
        file.flush()
        os.fsync(file.fileno())
    print(f"{'a plain write of the file':<28} {megabytes / (time.perf_counter() - start):>6,.0f} MB a second")
    shards = folder / "shards"
    report("split", command("shards", "split", "rs", folder / "file", shards))
    (shards / "0.shard").unlink()
    report("repair of 1 shard", command("shards", "repair", shards))
    for index in range(N - K):
        (shards / f"{index}.shard").unlink()
    report("join without 7 data shards", command("shards", "join", shards, folder / "copy"))
    if not filecmp.cmp(folder / "file", folder / "copy", shallow=False):
        raise SystemExit("the joined file differs from the original")


def time_words(count=100_000):
    code = ctdb.build(RECIPE)
    messages = np.random.default_rng(3).integers(256, size=(count, K), dtype=np.uint8)
    code.encode(messages)
    start = time.process_time()
    sent = np.asarray(code.encode(messages))
    print(f"encode on an array: {count * K / (time.process_time() - start) / 1e6:,.0f} MB of data a second")
    words = np.ma.array(sent, mask=np.broadcast_to(np.arange(N) < N - K, sent.shape))
    start = time.process_time()
    repaired = ctdb.repair_many(code, words)
    print(f"repair_many: {count * (N - K) / (time.process_time() - start) / 1e6:.2f} MB rebuilt a second")
    if [answer.codeword for answer in repaired] != sent.tolist():
        raise SystemExit("repair_many did not return the sent codewords")
    start = time.process_time()
    filled = ctdb.repair_array(code, words)
    print(f"repair_array: {count * (N - K) / (time.process_time() - start) / 1e6:,.0f} MB rebuilt a second")
    if filled.tolist() != sent.tolist():
        raise SystemExit("repair_array did not return the sent codewords")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--megabytes", type=int, default=1000, help="the file's size; 0 leaves out the commands")
    parser.add_argument("--folder", help="where to write three times that much")
    arguments = parser.parse_args()
    time_kernels()
    time_words()
    if arguments.megabytes:
        with tempfile.TemporaryDirectory(dir=arguments.folder) as folder:
            time_commands(Path(folder), arguments.megabytes)


if __name__ == "__main__":
    main()
