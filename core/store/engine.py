"""All that differs between SQLite and PostgreSQL."""

import sqlite3
from pathlib import Path

import sqlalchemy as sa

_WRITE_LOCK = int.from_bytes(b"haulplan", "big")
_POSTGRES_DISK_FULL = "53100"
# Without these, a connection to a machine that has vanished hangs for many minutes.
_POSTGRES_TIMEOUTS = {"connect_timeout": "5", "keepalives_idle": "30", "tcp_user_timeout": "30000"}


def make_engine(address: str) -> sa.Engine:
    url = sa.make_url(address)
    if url.get_backend_name() == "sqlite":
        Path(url.database or "").parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        waiting = {"timeout": 30}
        return sa.create_engine(
            url, poolclass=sa.NullPool, connect_args=waiting, hide_parameters=True
        )
    # Hosting firms hand out addresses that begin with postgres://.
    if url.drivername in ("postgres", "postgresql"):
        url = url.set(drivername="postgresql+psycopg", query={**_POSTGRES_TIMEOUTS, **url.query})
    return sa.create_engine(url, pool_pre_ping=True, hide_parameters=True)


def take_write_lock(connection: sa.Connection) -> None:
    """Writers take turns, across replicas too, so that two cannot both take the last free space."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("PRAGMA secure_delete = ON")
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = '60s'")
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_WRITE_LOCK)))


def is_disk_full(cause: BaseException) -> bool:
    return (
        getattr(cause, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL
        or getattr(cause, "sqlstate", None) == _POSTGRES_DISK_FULL
    )
