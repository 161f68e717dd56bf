"""The tables of the database. A change here needs a migration, and a test checks that the two agree."""

from typing import Any

import sqlalchemy as sa

REVISION = "0003"
"""The newest migration. Knowing it here saves loading Alembic for a database that is up to date."""
APPLICATION_ID = int.from_bytes(b"ctdb")

metadata = sa.MetaData()


def _code_id() -> sa.Column[int]:
    return sa.Column("code_id", sa.Integer, sa.ForeignKey("codes.id", ondelete="CASCADE"), nullable=False)


def _result_columns() -> list[sa.Column[Any]]:
    """The columns of a `Result`. Values, bounds, witnesses and checkpoints are JSON, so a count may have any size."""
    return [
        sa.Column("status", sa.Text, nullable=False),
        sa.Column("value", sa.Text),  # when the status is `exact`
        sa.Column("lower", sa.Text),  # when it is `bounds`
        sa.Column("upper", sa.Text),
        sa.Column("method", sa.Text, nullable=False),
        sa.Column("seconds", sa.Float, nullable=False),
        sa.Column("scheme", sa.Text),
        sa.Column("reason", sa.Text),
        sa.Column("witness", sa.Text),
        sa.Column("checkpoint", sa.Text),
        sa.Column("seal", sa.Text),  # a checksum, where there is a checkpoint
        sa.Column("trusted_from", sa.Text),
        sa.Column("by_search", sa.Boolean, nullable=False, server_default=sa.false()),
    ]


codes = sa.Table(
    "codes",
    metadata,
    sa.Column("id", sa.Integer, primary_key=True),
    sa.Column("label", sa.Text, nullable=False),
    sa.Column("name", sa.Text),  # the latest of its names
    sa.Column("q", sa.Integer, nullable=False),
    sa.Column("n", sa.Integer, nullable=False),
    sa.Column("k", sa.Integer, nullable=False),
    sa.Column("d_lower", sa.Integer, nullable=False),  # these two repeat the invariant `distance`
    sa.Column("d_upper", sa.Integer, nullable=False),
    sa.Column("family", sa.Text, nullable=False),  # of one of its origins
    sa.Column("mine", sa.Boolean, nullable=False),  # whether it has an origin other than the atlas
    sa.Column("properties", sa.Text),  # repeats the value of that invariant
    sa.Column("matrix", sa.LargeBinary),  # see `packing`; NULL for an atlas code that has not been used
    sa.Column("kind", sa.Text, nullable=False, server_default="linear"),  # or `stabilizer`, as its label shows
    sa.Column("hull", sa.Integer),  # repeats the value of the invariant `hull-dimension`
    sa.Index("codes_by_label", "label", unique=True),
    # It gives the usual order of a query, and decides the usual filters with no look at the rows.
    sa.Index("codes_by_parameters", "kind", "q", "n", "k", "d_lower", "d_upper", "mine", "id", "properties", "hull"),
)

names = sa.Table(
    "names",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    _code_id(),
    sa.Index("names_by_code", "code_id"),
)

origins = sa.Table(
    "origins",
    metadata,
    sa.Column("id", sa.Integer, primary_key=True),
    _code_id(),
    sa.Column("kind", sa.Text, nullable=False),
    sa.Column("family", sa.Text, nullable=False),
    sa.Column("recipe", sa.Text),
    sa.Column("source", sa.Text),
    sa.Column("line", sa.Integer),
    sa.Column("format", sa.Text),
    sa.Column("modulus", sa.Text),
    sa.Column("via", sa.Text),
    sa.Column("added", sa.Text),
    sa.Column("fingerprint", sa.Text, nullable=False),  # equal for the same input, so that it counts once
    sa.Column("checks", sa.LargeBinary),  # the parity checks, or the generators of a stabilizer, as given
    sa.Column("given", sa.LargeBinary),  # the spanning rows as given, unless they are the reduced ones
    sa.Column("punctured", sa.Text),  # the positions that a file marks as not sent
    sa.Index("origins_by_code", "code_id", "fingerprint", unique=True),
    sa.Index("origins_by_family", "family", "code_id"),
    sa.Index("origins_by_source", "source", "code_id"),
)

invariants = sa.Table(
    "invariants",
    metadata,
    _code_id(),
    sa.Column("name", sa.Text, nullable=False),
    *_result_columns(),
    sa.PrimaryKeyConstraint("code_id", "name"),
)

# The least weight of a code's words outside a subcode, which is another stored code.
relative_distances = sa.Table(
    "relative_distances",
    metadata,
    _code_id(),
    sa.Column("other_id", sa.Integer, sa.ForeignKey("codes.id", ondelete="CASCADE"), nullable=False),
    sa.Column("name", sa.Text, nullable=False),  # `outside`; but see below
    *_result_columns(),
    sa.PrimaryKeyConstraint("code_id", "other_id", "name"),
    sa.Index("relative_distances_by_other", "other_id"),
)
IS_CSS_PAIR = relative_distances.c.name == "outside-dual"
"""The rows in which format 0002 kept dx and dz. Each pair becomes a quantum code when the database is opened."""

# What a file or another database says of an invariant, without proof.
claims = sa.Table(
    "claims",
    metadata,
    _code_id(),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("lower", sa.Text, nullable=False),
    sa.Column("upper", sa.Text, nullable=False),
    sa.Column("source", sa.Text, nullable=False),
    sa.PrimaryKeyConstraint("code_id", "name", "lower", "upper"),
)

# Imported tables of the best d for each kind of code, q, n and k.
bounds = sa.Table(
    "bounds",
    metadata,
    sa.Column("q", sa.Integer, nullable=False),
    sa.Column("n", sa.Integer, nullable=False),
    sa.Column("k", sa.Integer, nullable=False),
    sa.Column("lower", sa.Integer, nullable=False),
    sa.Column("upper", sa.Integer, nullable=False),
    sa.Column("source", sa.Text, nullable=False),
    sa.Column("date", sa.Text, nullable=False),
    sa.Column("kind", sa.Text, nullable=False, server_default="linear"),
    sa.PrimaryKeyConstraint("kind", "q", "n", "k", "source", "date"),
)

# What the user has written about a code.
notes = sa.Table(
    "notes",
    metadata,
    sa.Column("id", sa.Integer, primary_key=True),
    _code_id(),
    sa.Column("text", sa.Text, nullable=False),
    sa.Index("notes_by_code", "code_id", "text", unique=True),
)

# What `simulate` has counted. Each seed has its own row, whose `frames` also says where its random stream goes on.
simulations = sa.Table(
    "simulations",
    metadata,
    _code_id(),
    sa.Column("channel", sa.Text, nullable=False),
    sa.Column("at", sa.Float, nullable=False),  # Eb/N0 in dB, or a probability
    sa.Column("decoder", sa.Text, nullable=False),  # the method and all its settings
    sa.Column("seed", sa.Integer, nullable=False),
    sa.Column("frames", sa.Integer, nullable=False),
    sa.Column("frame_errors", sa.Integer, nullable=False),
    sa.Column("bit_errors", sa.Integer, nullable=False),
    sa.Column("bit_error_squares", sa.Integer, nullable=False),  # the sum of the squares of the frames' bit errors
    sa.PrimaryKeyConstraint("code_id", "channel", "at", "decoder", "seed"),
)

settings = sa.Table(
    "settings",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("value", sa.Text, nullable=False),
)
