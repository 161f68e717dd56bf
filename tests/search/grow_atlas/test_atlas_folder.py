import hashlib

import ctdb
from ctdb.atlas import code_files
from ctdb.search.grow_atlas.atlas_folder import AtlasFolder, published_labels

SHIPPED = code_files.DATA / "atlas"
FIRST_RELEASE = 4869, "36e16147457e8b61"


def proved(code):
    code.minimum_distance()
    code.compute("properties")
    return code


def test_two_runs_keep_each_others_finds_and_efforts(tmp_path):
    first, second = AtlasFolder(2, tmp_path), AtlasFolder(2, tmp_path)
    finds = (
        proved(ctdb.cyclic_code(2, 17, "x^8 + x^5 + x^4 + x^3 + 1")),
        proved(ctdb.circulant_code(2, 12, ["1", "0o573"])),
    )
    for run, code, efforts in zip((first, second), finds, ({"a": 2, "b": 1}, {"b": 3}), strict=True):
        run.keep(code)
        run.efforts.update(efforts)
        run.save()
    saved = AtlasFolder(2, tmp_path)
    assert set(saved.codes.entries) == {code.label for code in finds}
    assert saved.efforts == {"a": 2, "b": 3}


def test_a_code_that_no_cell_needs_stays_only_if_it_was_published(tmp_path):
    published, other = (proved(ctdb.random_code(2, 40, 10, seed=seed)) for seed in (1, 2))
    (tmp_path / "published.txt").write_text(f"{published.label}\n")
    run = AtlasFolder(2, tmp_path)
    run.keep(published)
    run.keep(other)
    run.save()
    assert list(AtlasFolder(2, tmp_path).codes.entries) == [published.label]


def test_every_published_label_is_still_shipped():
    """Users have been shown these labels, and their recipes may name them. The list only grows, at its end."""
    labels = published_labels(SHIPPED)
    count, digest = FIRST_RELEASE
    assert hashlib.sha256(" ".join(labels[:count]).encode()).hexdigest()[:16] == digest
    shipped = {
        entry.label
        for kind in ("linear", "stabilizer")
        for q in code_files.atlas_files(SHIPPED, kind)
        for entry in code_files.read_atlas_codes(q, SHIPPED, kind)
    }
    assert not set(labels) - shipped
