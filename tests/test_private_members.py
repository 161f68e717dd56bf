"""A name with a leading underscore is for the package that defines it."""

import ast
from pathlib import Path

import ctdb

OF_LIBRARIES = {
    "_asdict",
    "_fields",
    "_make",
    "_replace",
    "_mapping",
    "_exit",
    "_cache",
    "_impl",
    "_optimize_final_module",
}
"""Members of named tuples, SQLAlchemy's rows, `os` and numba, which belong to no package of ctdb."""


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and name not in OF_LIBRARIES


def defined_members(nodes):
    """The names that a class binds in its body, or that a method assigns on `self`."""
    for node in nodes:
        match node:
            case ast.Attribute(ast.Name("self"), name, ast.Store()):
                yield name
            case ast.ClassDef():
                for statement in node.body:
                    match statement:
                        case ast.FunctionDef(name) | ast.AnnAssign(ast.Name(name)) | ast.Assign([ast.Name(name)]):
                            yield name


def foreign_uses(package, sources):
    """The private names that a package's sources use, and that it does not define."""
    nodes = [(path, node) for path, text in sources.items() for node in ast.walk(ast.parse(text))]
    own = set(defined_members(node for _, node in nodes))
    for path, node in nodes:
        match node:
            case ast.Attribute(attr=name) if is_private(name) and name not in own:
                yield f"{path}:{node.lineno}: {name}"
            case ast.ImportFrom(str(module), names) if module.startswith("ctdb.") and module.split(".")[1] != package:
                yield from (f"{path}:{node.lineno}: {each.name}" for each in names if is_private(each.name))


def test_a_foreign_member_or_import_is_found_and_an_own_one_is_not():
    sources = {
        "a.py": "class A:\n    _mine: int\nfrom ctdb.store.b import _helper",
        "b.py": "a._mine, row._asdict(), code._space\nfrom ctdb.codes.linear import _hidden",
    }
    assert sorted(foreign_uses("store", sources)) == ["b.py:1: _space", "b.py:2: _hidden"]


def test_packages_keep_out_of_each_other_s_private_members():
    root = Path(ctdb.__file__).parent
    packages = {}
    for path in root.rglob("*.py"):
        relative = path.relative_to(root)
        packages.setdefault(relative.parts[0], {})[relative] = path.read_text("utf-8")
    uses = [use for package, sources in packages.items() for use in foreign_uses(package, sources)]
    assert uses == []
