import ctdb
from ctdb.atlas.code_files import AtlasCode
from ctdb.atlas.plans import CodePlan
from ctdb.search.grow_atlas.write_ups import write_ups


def test_a_concatenation_is_written_with_its_theorem_and_the_distances_of_its_parts():
    """The outer code has the matrix of the extended quadratic-residue code, whose distance 6 is not in its recipe."""
    outer = ctdb.linear_code(4, ctdb.quadratic_residue_code(4, 13, extended=True)._space.basis.tolist())
    outer = ctdb.shorten(outer, [0])
    outer.minimum_distance()
    code = ctdb.generalized_concatenate([outer], [ctdb.zero_sum_code(2, 3)])
    stored = CodePlan.stored(39, 12, 12, code.label)
    (written,) = write_ups([stored.fitted(38, 12)], [AtlasCode.of_code(code)])
    assert written.title == "[38, 12, 11]"
    assert written.summary == "concatenate outer [13, 6, 6] over GF(4) with inner [3, 2, 2]; then puncturing"
    assert written.proof == "generalized concatenation; then puncturing"
    assert written.lines[-1] == "5. [38, 12, 11] is `puncture(#4, range(1))`."
