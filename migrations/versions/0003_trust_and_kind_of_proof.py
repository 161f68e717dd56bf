"""A code and a table's cell get a kind, linear or stabilizer. A result's trust and its kind of proof get columns.

Until now those two could only be read from the text of its method.
An origin gets a column for the positions that its file marks as punctured.
The dimension of the hull and the file of an origin are indexed, for the filters on them.
"""

import re

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_TABLES = ("invariants", "relative_distances")
_LAST_SOURCE = re.compile(r".* \(trusted, from (.+)\)", re.DOTALL)
_IS_BY_SEARCH = """name IN ('distance', 'dual-distance', 'outside', 'outside-dual')
    AND (instr(method, 'Brouwer-Zimmermann') OR instr(method, 'weight distribution')
        OR instr(method, 'weight hierarchy'))"""
_INDEXED = ["q", "n", "k", "d_lower", "d_upper", "mine", "id", "properties"]


def _remake_bounds(*more: sa.Column[str]) -> None:
    """Copy the table `bounds` into one whose primary key starts with these further columns."""
    columns = [sa.Column(name, sa.Integer, nullable=False) for name in ("q", "n", "k", "lower", "upper")]
    texts = [sa.Column(name, sa.Text, nullable=False) for name in ("source", "date")]
    key = sa.PrimaryKeyConstraint(*(column.name for column in more), "q", "n", "k", "source", "date")
    op.rename_table("bounds", "old_bounds")
    op.create_table("bounds", *columns, *texts, *more, key)
    names = "q, n, k, lower, upper, source, date"
    op.execute(f"INSERT INTO bounds ({names}) SELECT {names} FROM old_bounds")
    op.drop_table("old_bounds")


def upgrade() -> None:
    _remake_bounds(sa.Column("kind", sa.Text, nullable=False, server_default="linear"))
    op.add_column("codes", sa.Column("kind", sa.Text, nullable=False, server_default="linear"))
    op.add_column("codes", sa.Column("hull", sa.Integer))
    op.execute("UPDATE codes SET hull = (SELECT value FROM invariants WHERE code_id = id AND name = 'hull-dimension')")
    op.drop_index("codes_by_parameters")
    op.create_index("codes_by_parameters", "codes", ["kind", *_INDEXED, "hull"])
    op.create_index("origins_by_source", "origins", ["source", "code_id"])
    op.add_column("origins", sa.Column("punctured", sa.Text))
    connection = op.get_bind()
    for table in _TABLES:
        op.add_column(table, sa.Column("trusted_from", sa.Text))
        op.add_column(table, sa.Column("by_search", sa.Boolean, nullable=False, server_default=sa.false()))
        op.execute(f"UPDATE {table} SET by_search = 1 WHERE {_IS_BY_SEARCH}")
        marked = connection.exec_driver_sql(f"SELECT rowid, method FROM {table} WHERE instr(method, '(trusted, from')")
        for rowid, method in marked.all():
            if source := _LAST_SOURCE.match(str(method)):
                connection.exec_driver_sql(f"UPDATE {table} SET trusted_from = ? WHERE rowid = ?", (source[1], rowid))


def downgrade() -> None:
    quantum = "SELECT id FROM codes WHERE kind != 'linear'"
    if op.get_bind().exec_driver_sql(quantum).first():
        raise RuntimeError("an older format cannot hold quantum codes: remove them first")
    op.execute("DELETE FROM bounds WHERE kind != 'linear'")
    _remake_bounds()
    op.drop_index("codes_by_parameters")
    op.create_index("codes_by_parameters", "codes", _INDEXED)
    op.drop_index("origins_by_source")
    op.drop_column("codes", "kind")
    op.drop_column("codes", "hull")
    op.drop_column("origins", "punctured")
    for table in _TABLES:
        op.drop_column(table, "trusted_from")
        op.drop_column(table, "by_search")
