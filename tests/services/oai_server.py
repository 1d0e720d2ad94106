"""A small OAI-PMH repository on this machine, which can be told to misbehave."""

import threading
from contextlib import contextmanager
from datetime import datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

METADATA = {
    "oai_dc": '<o:dc xmlns:o="http://www.openarchives.org/OAI/2.0/oai_dc/" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{title}</dc:title></o:dc>',
    "marc21": '<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 i 4500</leader>'
    '<controlfield tag="001">b{name}</controlfield><controlfield tag="005">20200101090000.0</controlfield>'
    '<datafield tag="245" ind1="0" ind2="0"><subfield code="a">{title}</subfield></datafield></record>',
}


class Repository:
    def __init__(self):
        self.records = {n: ("2020-01-01T00:00:00Z", f"本{n}") for n in range(1, 6)}  # no title: deleted
        self.now = "2020-02-01T00:00:00Z"
        self.granularity = "YYYY-MM-DDThh:mm:ssZ"
        self.base_url = ""
        self.yearly = False
        self.lists = []  # the arguments of each ListRecords
        self.faults = {}  # by the number of the ListRecords: (status, headers, body), or a function

    def answer(self, asked):
        if asked["verb"] == "Identify":
            return self.wrap(
                f"<Identify><baseURL>{self.base_url}</baseURL><granularity>{self.granularity}</granularity>"
                "<earliestDatestamp>2017-06-01</earliestDatestamp></Identify>"
            )
        if asked["verb"] == "ListMetadataFormats":
            row = "<metadataFormat><metadataPrefix>{}</metadataPrefix></metadataFormat>"
            return self.wrap("".join(map(row.format, ["jpcoar", *METADATA])))
        self.lists.append(asked)
        if fault := self.faults.get(len(self.lists)):
            return fault() if callable(fault) else fault
        first = [asked.get("metadataPrefix"), asked.get("from", ""), asked.get("until", ""), 0]
        prefix, start, end, at = asked["resumptionToken"].split("|") if "resumptionToken" in asked else first
        if self.yearly:
            limit = start and (datetime.fromisoformat(start) + timedelta(365)).isoformat()[:19]
            if not start or end > limit:
                return self.error("badArgument")
            end = end or limit
        found = [
            (name, stamp, title)
            for name, (stamp, title) in self.records.items()
            if start <= stamp and stamp[: len(end)] <= end
        ][int(at) :]
        if not found:
            return self.error("noRecordsMatch")
        token = f"{prefix}|{start}|{end}|{int(at) + 2}" if found[2:] else ""
        records = "".join(_record(prefix, *each) for each in found[:2])
        return self.wrap(f"<ListRecords>{records}<resumptionToken>{token}</resumptionToken></ListRecords>")

    def error(self, code):
        return self.wrap(f'<error code="{code}"/>')

    def wrap(self, content):
        opening = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
        return 200, {}, f"{opening}<responseDate>{self.now}</responseDate>{content}</OAI-PMH>"


def _record(prefix, name, stamp, title):
    header = f"<identifier>oai:test:{name}</identifier><datestamp>{stamp}</datestamp></header>"
    if not title:
        return f'<record><header status="deleted">{header}</record>'
    metadata = METADATA[prefix].format(name=name, title=title)
    return f"<record><header>{header}<metadata>{metadata}</metadata></record>"


@contextmanager
def oai_server():
    repository = Repository()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, headers, body = repository.answer(dict(parse_qsl(urlsplit(self.path).query)))
            if status:  # otherwise the connection is dropped
                self.send_response(status)
                for name, value in headers.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(body.encode())

        def log_message(self, *arguments):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        repository.url = f"http://127.0.0.1:{server.server_port}/oai"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield repository
        finally:
            server.shutdown()
