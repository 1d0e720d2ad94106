"""Hosts and their parts (#43.3). A part may show its host's copies."""

from indexer.linking.results import Cited, decode_cited, decode_joined
from indexer.linking.tables import Tables
from indexer.store.database import LIST, listed

HOST = "上位"
PART = "下位"


def is_to_a_part(cited: Cited) -> bool:
    return cited.element == "43.3" and PART in cited.designators


def parts_of_stale(tables: Tables) -> list[str]:
    """Whichever of the two states the link, and whichever record of the host."""
    rows = tables.database.execute
    joined = rows("SELECT result FROM stale CROSS JOIN joined USING (id)")
    others = listed({record for (result,) in joined for record in decode_joined(result)})
    upward = rows("SELECT source, result FROM stale CROSS JOIN cited ON target = id")
    downward = rows(
        f"""SELECT target, result FROM stale CROSS JOIN cited ON source = id WHERE target IS NOT NULL
            UNION SELECT target, result FROM cited WHERE source IN {LIST} AND target IS NOT NULL""",
        (others,),
    )
    return [
        *(part for part, result in upward if HOST in decode_cited(result).designators),
        *(part for part, result in downward if is_to_a_part(decode_cited(result))),
    ]
