import pytest

import ctdb


def test_the_stabilizer_is_spanned_by_the_shifts_of_each_block():
    assert ctdb.circulant_stabilizer_code(["XZZXI"]) == ctdb.stabilizer_code(2, ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"])
    assert ctdb.circulant_stabilizer_code(["XII XI"]).k == 1  # the six shifts span four dimensions


@pytest.mark.parametrize(
    ("options", "constant", "polynomials"),
    [({"linear": True}, 1, [[1, 2, 0], [1, 2, 0]]), ({"twisted": True}, 2, [[1, 2, 0], [1, 2, 0]])],
)
def test_a_linear_one_is_the_hermitian_code_of_the_quasi_twisted_code(options, constant, polynomials):
    expected = ctdb.hermitian_stabilizer_code(ctdb.circulant_code(4, 3, polynomials, constant))
    assert ctdb.circulant_stabilizer_code(["XZI XZI"], **options) == expected


@pytest.mark.parametrize(
    ("generators", "message"),
    [
        ([], "letters"),
        ([" "], "letters"),
        (["XAX"], "letters"),
        ([[1, 0]], "letters"),
        (["XX X", "X XX"], "same lengths"),
        (["XZI"], "do not commute"),
    ],
)
def test_bad_generators_are_refused(generators, message):
    with pytest.raises(ctdb.InputError, match=message):
        ctdb.circulant_stabilizer_code(generators)
