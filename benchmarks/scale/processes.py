"""What a process and its children use, as Linux reports it."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path


def memory(pid: int) -> int:
    """Resident bytes, without files that are only mapped: the system drops those pages at will."""
    lines = (line.split() for status in _of_family(pid, "status") for line in status.splitlines())
    return sum(int(line[1]) * 1024 for line in lines if line[0] in ("RssAnon:", "RssShmem:"))


def cpu_milliseconds(pid: int) -> float:
    fields = (stat.rpartition(")")[2].split() for stat in _of_family(pid, "stat"))
    return sum(int(each[11]) + int(each[12]) for each in fields) * 1000 / os.sysconf("SC_CLK_TCK")


def _of_family(pid: int, name: str) -> Iterator[str]:
    with suppress(OSError):  # it has ended
        yield Path(f"/proc/{pid}/{name}").read_text()
        for task in Path(f"/proc/{pid}/task").iterdir():
            with suppress(OSError):
                for child in (task / "children").read_text().split():
                    yield from _of_family(int(child), name)
