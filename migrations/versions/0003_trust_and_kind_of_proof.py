"""A result's trust and its kind of proof get columns. Until now they could only be read from its method's text."""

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


def upgrade() -> None:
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
    for table in _TABLES:
        op.drop_column(table, "trusted_from")
        op.drop_column(table, "by_search")
