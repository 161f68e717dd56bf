"""Plans of codes: constructions whose parameters are known before any matrix is made."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import isqrt

from ctdb.codes.construction import Construction
from ctdb.kinds import LINEAR, CodeTable, kind_of


@dataclass(frozen=True, eq=False, slots=True)
class CodePlan:
    """A call of the constructor `name`, whose arguments are the codes of `parts` followed by `arguments`.

    The call makes an [n, k] code, and the constructor's theorem proves a distance of at least d.
    A quantum code is also proved to be pure to the distance `pure_to`, which for k = 0 is d.
    """

    n: int
    k: int
    d: int
    name: str
    arguments: tuple[int | str | Sequence[int] | Sequence[str], ...] = ()
    parts: tuple[CodePlan, ...] = ()
    kind: str = LINEAR
    pure_to: int = 1

    @classmethod
    def stored(cls, n: int, k: int, d: int, label: str, pure_to: int = 1) -> CodePlan:
        """The plan that takes a code from the database: an atlas code, or one of the user's."""
        return cls(n, k, d, "stored", (label,), kind=kind_of(label), pure_to=pure_to if k else d)

    @property
    def label(self) -> str | None:
        """The label of the stored code, if the plan is no more than that."""
        return str(self.arguments[0]) if self.name == "stored" else None

    @property
    def q(self) -> int:
        """The order of the code's field. A family's first argument is q, and a concatenation's inner code is last."""
        if self.name == "hermitian_stabilizer_code":
            return isqrt(self.parts[0].q)
        if self.parts and self.name not in ("subfield_subcode", "trace_code"):
            return self.parts[-1].q
        return CodeTable.of_label(self.label).q if self.label else int(str(self.arguments[0]))

    @property
    def size(self) -> int:
        """The number of steps, counting a part as often as it is used."""
        return (self.name != "subcode") + sum(part.size for part in self.parts)

    @property
    def recipe(self) -> str:
        return str(self.call)

    @property
    def call(self) -> Construction:
        return Construction(self.name, (*(part.call for part in self.parts), *self.arguments))

    def fitted(self, n: int, k: int) -> CodePlan:
        """The plan of an [n, k] code made from this one: shorten it to dimension k, then puncture or pad it to n.

        The dimension cannot grow, and only puncturing costs distance.
        Padding as many places as were shortened gives a subcode.

        Shortening at dependent places would leave the dimension too high, and without the matrix those places are
        unknown. So a call of `subcode` follows. `building.build` chooses independent places, and drops that call.
        """
        plan = self
        places = self.k - k
        if places:
            plan = CodePlan(self.n - places, k, self.d, "shorten", (range(places),), (plan,))
            plan = CodePlan(plan.n, k, self.d, "subcode", (k,), (plan,))
        if plan.n > n:
            plan = CodePlan(n, k, self.d - (plan.n - n), "puncture", (range(plan.n - n),), (plan,))
        if plan.n < n:
            plan = CodePlan(n, k, self.d, "pad", (n - plan.n,), (plan,))
        return plan
