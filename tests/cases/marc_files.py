"""Loads MARC records, written a field a line, from ISO 2709 files, and asks the API about them."""

from contextlib import closing, contextmanager

from catalog.engines import open_engine
from indexer.loading import load
from portal.application import create_app


def iso(*lines: str, kind: str = "nam", coding: str = "a") -> bytes:
    """A line is `245 00‡aTitle`. A lone surrogate stands for a raw byte."""
    directory = data = b""
    for line in lines:
        field = line[4:].replace("‡", "\x1f").encode(errors="surrogateescape") + b"\x1e"
        directory += b"%b%04d%05d" % (line[:3].encode(), len(field), len(data))
        data += field
    base = 25 + len(directory)
    leader = f"{base + len(data) + 1:05}{kind} {coding}22{base:05} i 4500"
    return leader.encode() + directory + b"\x1e" + data + b"\x1d"


class Catalogue:
    def __init__(self, client, reports, problems):
        self.client, self.reports, self.problems = client, reports, problems

    def get(self, path, **parameters):
        response = self.client.get(f"/api/v1/{path}", query_string=parameters, follow_redirects=True)
        assert response.status_code == 200, response.text
        return response.json

    def found(self, query, **parameters):
        return sorted(hit["id"] for hit in self.get("search", q=query, **parameters)["hits"])

    def linked(self, id, designator):
        links = self.get(f"entities/{id}/links", designator=designator)["links"]
        return [link["target"]["id"] for link in links]


@contextmanager
def loaded(settings, folder, *loads):
    """One load for each list of records. The catalogue has their `reports` and `problems`."""
    reports, problems = [], []
    for number, records in enumerate(loads, 1):
        path = folder / f"load{number}.mrc"
        path.write_bytes(b"".join(records))
        reports.append(load(settings, [path], on_problem=problems.append))
    with closing(open_engine(settings)) as engine:
        yield Catalogue(create_app(settings, engine).test_client(), reports, problems)
