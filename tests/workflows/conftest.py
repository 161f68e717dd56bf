from tests.store.conftest import computed, db, dump, other, sql

__all__ = ["computed", "db", "dump", "other", "sql"]
