"""The store's one table. Each row is written by one statement, so it is whole or absent."""

import sqlalchemy as sa

# The version of what `content` holds. A release must open every earlier one.
FORMAT = 1

METADATA = sa.MetaData()
ITEMS = sa.Table(
    "haulplan_items",
    METADATA,
    sa.Column("id", sa.String(32), primary_key=True),
    sa.Column("kind", sa.String(16), nullable=False),
    sa.Column("format", sa.Integer, nullable=False),
    sa.Column("owner", sa.String(64), nullable=False, index=True),
    sa.Column("case_id", sa.String(64), nullable=False, index=True),
    sa.Column("saved_at", sa.DateTime(timezone=True), nullable=False),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("size", sa.BigInteger, nullable=False),
    # Last, so that SQLite reads the other columns without wading through it.
    sa.Column("content", sa.LargeBinary, nullable=False),
)
