"""Every public function whose first argument is a code, as a method: `code.f(...)` is `ctdb.f(code, ...)`.

Most of those functions are built on `LinearCode`, so each is imported when its method is first used.
These are the only imports that go upward from `LinearCode`, and `pyproject.toml` lists them for import-linter.
`tests/codes/test_methods.py` checks that no method is missing.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from ctdb.codes.methods import deciding

if TYPE_CHECKING:
    import numpy as np

    from ctdb import Decoded, Encoded, Equivalence, LinearCode, Repaired, Result, Shards

Returned = TypeVar("Returned")


class Method(Generic[Returned]):
    """A method that is a public function, and so has its parameters and its docstring.

    `load` takes the method's name, and gives the function.
    """

    def __init__(self, load: Callable[[Any], Callable[..., Returned]]) -> None:
        self._load = load

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: type | None = None) -> Callable[..., Returned]:
        bound: Callable[..., Returned] = self._load(self._name).__get__(instance, owner)
        return bound


def _constructor(name: str) -> Callable[..., LinearCode]:
    from ctdb.codes.constructors import all_constructors

    return all_constructors()[name].function


class FunctionMethods:
    """The methods of `LinearCode` that are public functions too."""

    has_property: ClassVar[Callable[..., bool]] = deciding.has_property

    append_columns = Method(_constructor)
    concatenate = Method(_constructor)
    construction_x = Method(_constructor)
    construction_x3 = Method(_constructor)
    construction_xx = Method(_constructor)
    construction_y1 = Method(_constructor)
    direct_sum = Method(_constructor)
    dual = Method(_constructor)
    extend = Method(_constructor)
    hermitian_dual = Method(_constructor)
    hermitian_stabilizer_code: Method[Any] = Method(_constructor)
    hull = Method(_constructor)
    intersection = Method(_constructor)
    juxtapose = Method(_constructor)
    pad = Method(_constructor)
    permute = Method(_constructor)
    product_code = Method(_constructor)
    puncture = Method(_constructor)
    residual_code = Method(_constructor)
    schur_product = Method(_constructor)
    shorten = Method(_constructor)
    subcode = Method(_constructor)
    subfield_subcode = Method(_constructor)
    sum_code = Method(_constructor)
    trace_code = Method(_constructor)
    u_u_plus_v = Method(_constructor)

    @Method
    def css_distance(_) -> Callable[..., Result]:
        from ctdb.codes.nested import css_distance

        return css_distance

    @Method
    def relative_distance(_) -> Callable[..., Result]:
        from ctdb.codes.nested import relative_distance

        return relative_distance

    @Method
    def equivalent(_) -> Callable[..., Equivalence]:
        from ctdb.codes.equivalence import equivalent

        return equivalent

    @Method
    def decode(_) -> Callable[..., Decoded]:
        from ctdb.decoding.decoder import decode

        return decode

    @Method
    def decode_many(_) -> Callable[..., list[Decoded]]:
        from ctdb.decoding.decoder import decode_many

        return decode_many

    @Method
    def encode_many(_) -> Callable[..., list[Encoded]]:
        from ctdb.decoding.encoding import encode_many

        return encode_many

    @Method
    def repair(_) -> Callable[..., Repaired]:
        from ctdb.decoding.local_repair import repair

        return repair

    @Method
    def repair_array(_) -> Callable[..., np.ma.MaskedArray[Any, Any]]:
        from ctdb.decoding.local_repair import repair_array

        return repair_array

    @Method
    def repair_many(_) -> Callable[..., list[Repaired]]:
        from ctdb.decoding.local_repair import repair_many

        return repair_many

    @Method
    def split_file(_) -> Callable[..., Shards]:
        from ctdb.decoding.shards.operations import split_file

        return split_file
