"""Any input gives codes or our own error."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ctdb import InputError
from ctdb.formats.registry import format_names
from tests.formats.reading import entries
from tests.formats.scripts import CHANGED, SCRIPTS
from tests.formats.test_binary import binary_files
from tests.formats.test_inputs import FOLDER
from tests.formats.texts import TEXTS

INPUTS = [path.read_text() for path in sorted(FOLDER.iterdir()) if path.suffix not in (".npz", ".mat", ".xlsx", ".gz")]
SAMPLES = [(format, text, flags) for format, text, flags, _ in TEXTS]
SAMPLES += [(None, text, {}) for text in [*INPUTS, *CHANGED, *(text for text, _ in SCRIPTS)]]

PIECES = sorted({piece for _, text, _ in SAMPLES for piece in re.findall(r"\w+|\s|:=|=>|.", text)})
PIECES += [
    "9" * 30,
    "9" * 5000,
    "1e99",
    "-",
    "...",
    "\\\n",
    "\u0663",
    "\u2460",
    "\x0c",
    "^-1",
    "()",
    "[]",
    "/0",
]
FORMATS = st.sampled_from([None, *format_names()])
FLAGS = st.fixed_dictionaries(
    {},
    optional={
        "q": st.sampled_from([2, 4, 9, 13]),
        "lift": st.sampled_from([None, 1, 7]),
        **dict.fromkeys(
            ["parity_check", "header", "split", "digits", "transpose", "exponents", "quantum"], st.booleans()
        ),
    },
)


def mutated(rng, text):
    pieces = re.findall(r"\w+|\s|:=|=>|.", text)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(pieces) + 1)
        new = [
            [],
            [rng.choice(PIECES)],
            rng.sample(pieces, min(len(pieces), 1)),
            pieces[start : start + 5] * 2,
        ]
        pieces[start : start + rng.choice([0, 1, 1, 1, 2, 99])] = rng.choice(new)
    return "".join(pieces)


def survives(content, format=None, **flags):
    try:
        assert entries(content, format, **flags)
    except InputError as error:
        message = str(error)
    else:
        return
    assert message.startswith("in.txt")
    assert "\n" not in message
    assert len(message) < 400


@settings(max_examples=30)
@given(st.randoms(use_true_random=True), FLAGS, FORMATS)
def test_damaged_files(rng, more_flags, other_format):
    for format, text, flags in rng.sample(SAMPLES, 40):
        damaged = mutated(rng, text)
        survives(damaged, **flags)
        survives(damaged, rng.choice([format, other_format]), **(flags | more_flags))


@settings(max_examples=200)
@given(st.one_of(st.binary(), st.text(), st.lists(st.sampled_from(PIECES)).map("".join)), FORMATS, FLAGS)
def test_noise(content, format, flags):
    survives(content, format, **flags)


@pytest.fixture(scope="module")
def binaries():
    return list(binary_files().values())


def overwritten(rng, data):
    position = rng.randrange(len(data))
    noise = rng.choice([rng.randbytes(rng.randint(1, 3)), b"\0", b"\xff" * 4])
    return rng.choice([data[:position], *[data[:position] + noise + data[position + len(noise) :]] * 5])


@settings(max_examples=30)
@given(st.randoms(use_true_random=True))
def test_damaged_binary_files(binaries, rng):
    for data in binaries:
        survives(overwritten(rng, data))
