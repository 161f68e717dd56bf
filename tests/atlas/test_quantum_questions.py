import json

import numpy as np
import pytest

import ctdb
from ctdb.cli.main import run
from ctdb.web.app import create_app


def extended_qr(length):
    """The [[n, 0]] code of a Hermitian self-dual code, as a bare matrix."""
    code = ctdb.hermitian_stabilizer_code(ctdb.quadratic_residue_code(4, length - 1, extended=True))
    return ctdb.stabilizer_code(2, code.paulis())


def test_a_stored_code_improves_the_grid_as_far_as_it_is_pure(bare):
    def built(*cells):
        return [bare.table(2, n, k, quantum=True)[0].d_built for n, k in cells]

    assert max(built((14, 0), (13, 1))) < 5
    bare.add(extended_qr(14))
    assert built((14, 0), (13, 1), (12, 2), (14, 1), (13, 0)) == [6, 5, 4, 5, 5]
    best = bare.best(2, 14, 1, quantum=True, save=True)
    assert [(step.n, step.k, step.d) for step in best.steps] == [(14, 0, 6), (13, 1, 5), (14, 1, 5)]
    assert (best.code.d, best.code.standing) == (5, "optimal")
    assert ctdb.build(best.recipe).minimum_distance() == 5
    assert built((14, 0), (13, 2), (15, 0)) == [6, 4, 3]
    assert not bare.verify(deep=True).problems


def test_an_impure_code_gives_neither_a_larger_k_nor_k_zero(bare):
    x, z = (np.array([np.roll(row, shift) for shift in range(4)]) for row in ([1, 0, 0, 2, 0], [0, 1, 2, 0, 0]))
    bare.add(ctdb.quantum_pad(ctdb.stabilizer_code(3, np.hstack([x, z])), 2))
    cells = {(cell.n, cell.k): cell.d_built for cell in bare.table(3, (6, 8), quantum=True)}
    assert (cells[7, 1], cells[8, 1], cells[7, 0], cells[6, 1]) == (3, 3, 2, 2)
    assert bare.table(3, 7, 1, quantum=True)[0].table_upper == 4  # the quantum Singleton bound


def test_a_pure_code_is_asked_for():
    with pytest.raises(ctdb.InputError, match="impure"):
        ctdb.quantum_puncture_pure(ctdb.surface_code(3), 0)
    with pytest.raises(ctdb.InputError, match="k > 0"):
        ctdb.quantum_pad(extended_qr(6), 1)
    with pytest.raises(ctdb.InputError, match="takes a quantum code"):
        ctdb.quantum_pad(ctdb.golay_code(2), 1)


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ({"k": 1, "d": 3}, (5, 1, 3)),
        ({"n": 8, "d": 3}, (8, 3, 3)),
        ({"k": 0, "d": 3}, (5, 0, 3)),
        ({"n": 2, "d": 2}, (2, 0, 2)),
    ],
)
def test_two_parameters_give_the_third(bare, question, answer):
    best = bare.best(quantum=True, **question)
    assert (best.n, best.k, best.code.d) == answer
    assert bare.code(best) == ctdb.stabilizer_code(2, best.code.stabilizer)


def test_no_code_is_an_error(bare):
    with pytest.raises(ctdb.ComputationError, match="no quantum code"):
        bare.best(n=4, d=3, quantum=True)


def test_the_commands_and_the_pages_show_quantum_codes(bare, capsys):
    assert run(["--db", str(bare.path), "best", "--quantum", "-n", "21", "-k", "15", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["table_lower"], answer["code"]["d"], len(answer["code"]["stabilizer"])) == (3, 3, 6)
    assert "Hermitian stabilizer code of #" in bare.table_page(2, 5, quantum=True)
    get = create_app(bare).test_client().get
    grid = get("/table?quantum=on&n=6").text
    assert "Quantum codes over GF(2)" in grid
    assert "quantum=on&amp;n=6&amp;k=0" in grid
    page = get("/best?quantum&n=6&k=1").text
    assert "[[6, 1, 3]] code" in page
    assert get("/download?quantum&n=6&k=1&format=json").status_code == 200
