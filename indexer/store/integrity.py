"""Whether a store, or a copy of one, is whole."""

import sqlite3

import msgspec

from indexer.store.database import DAMAGED, Database, state
from indexer.store.records import decode_correction, decode_entity

_STEPS_BETWEEN_SIGNALS = 100_000


def damage(database: Database) -> str:
    """What is wrong, or "". It reads the whole file, of any format version."""
    # Python acts on a signal only when it has control.
    database.set_progress_handler(lambda: None, _STEPS_BETWEEN_SIGNALS)
    try:
        if database.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
            return "some of its pages are garbled"
        # SQLite checks how the pages fit together, not what a record says.
        for record_id, kind, body in database.execute("SELECT id, type, body FROM record"):
            try:
                (decode_correction if kind == "correction" else decode_entity)(body)
            except (msgspec.DecodeError, UnicodeDecodeError, TypeError):
                return f"the record {record_id!r} cannot be read"
    except UnicodeDecodeError:  # SQLite's own message quotes the garbage
        return "some of its pages are garbled"
    except sqlite3.DatabaseError as error:
        name = getattr(error, "sqlite_errorname", None)
        if name == "SQLITE_INTERRUPT":  # what becomes of Ctrl-C in the progress handler
            raise KeyboardInterrupt from None
        # A missing table is a plain error, and text that is not UTF-8 is one without a name.
        if name not in (*DAMAGED, "SQLITE_ERROR", None):
            raise
        return "some of its tables cannot be read"
    finally:
        database.set_progress_handler(None, 0)
    return ""


def is_blank(database: Database) -> bool:
    """Whether no load has ever filled it, as when a store was made anew in place of one that was lost.

    A catalogue whose records were all deleted is not blank.
    """
    if database.execute("SELECT 1 FROM record LIMIT 1").fetchone():
        return False
    return not (database.execute("SELECT 1 FROM load LIMIT 1").fetchone() and state(database, "index"))
