"""A loopback imitation of DNB's OAI-PMH and SRU services, and records to fill it with."""

import re
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit
from xml.sax.saxutils import escape
from zoneinfo import ZoneInfo

from gnd2rdf.model.terms import GND
from gnd2rdf.store.embedded.reader import Store


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def stamp(time):
    return time.strftime("%Y-%m-%dT%H:%M:%SZ")


def field(tag, *subfields, indicators="  "):
    content = "".join(f'<subfield code="{part[0]}">{escape(part[1:])}</subfield>' for part in subfields)
    return f'<datafield tag="{tag}" ind1="{indicators[0]}" ind2="{indicators[1]}">{content}</datafield>'


@dataclass
class Entry:
    """A subject heading. Its IDN is not its GND id."""

    number: int
    name: str
    changed: str
    """UTC."""
    fields: str = ""
    status: str = "n"
    """Leader/05, or "header" for a deletion without a record."""

    @property
    def gnd_id(self):
        return gnd_id(self.number)

    @property
    def idn(self):
        return idn(self.number)

    def marcxml(self):
        local = utc(self.changed).astimezone(ZoneInfo("Europe/Berlin"))
        return (
            '<record xmlns="http://www.loc.gov/MARC21/slim" type="Authority">'
            f"<leader>00000{self.status}z  a2200000nc 4500</leader>"
            f'<controlfield tag="001">{self.idn}</controlfield><controlfield tag="003">DE-101</controlfield>'
            f'<controlfield tag="005">{local:%Y%m%d%H%M%S}.0</controlfield>'
            + field("035", f"a(DE-101){self.idn}")
            + field("035", f"a(DE-588){self.gnd_id}")
            + field("042", "agnd1")
            + field("075", "bs", "2gndgen")
            + field("075", "bsaz", "2gndspec")
            + (field("150", f"a{self.name}") if self.name else "")
            + self.fields
            + "</record>"
        )

    def oai(self):
        status = ' status="deleted"' if self.status == "header" else ""
        return (
            f"<record><header{status}><identifier>oai:dnb.de/authorities:sachbegriff/{self.idn}</identifier>"
            f"<datestamp>{stamp(utc(self.changed))}</datestamp></header>"
            + ("" if status else f"<metadata>{self.marcxml()}</metadata>")
            + "</record>"
        )


def gnd_id(number):
    digits = str(4000000 + number)
    total = sum(int(digit) * weight for weight, digit in enumerate(reversed(digits), 2))
    return f"{digits}-{'0123456789X'[total % 11]}"


def idn(number):
    return f"04{number:07}"


def redirect(number, target, changed):
    fields = field("682", "iUmlenkung", f"0(DE-101){idn(target)}", f"0(DE-588){gnd_id(target)}")
    return Entry(number, "", changed, fields, "x")


def write_dump(path, *entries):
    records = "\n".join(entry.marcxml() for entry in entries)
    path.write_text(f'<collection xmlns="http://www.loc.gov/MARC21/slim">\n{records}\n</collection>', "utf-8")
    return path


def fill(dnb, count):
    """Give the service a record for each of `count` minutes. Returns their names."""
    dnb.put(*(Entry(n, f"Begriff {n:02}", f"2025-05-10T08:{n:02}:00") for n in range(count)))
    return [f"Begriff {n:02}" for n in range(count)]


def names(store):
    with Store(store) as opened:
        return sorted(opened.names([GND + gnd_id(number) for number in range(100)]).values())


def saved_checkpoint(dnb, store):
    with Store(store) as opened:
        return opened.checkpoints().get(f"{dnb.oai_url} set=authorities")


class Dnb:
    def __init__(self):
        self.entries = {}
        self.now = utc("2025-06-01T12:00:00")
        self.page_size = 50
        self.most_hits = 100_000
        self.token_uses = None
        """After so many pages, a list's token has expired."""
        self.requests = []
        self.intercept = lambda number, parameters: None
        """May answer in place of the service, with (status, headers, body)."""
        self.rewrite = lambda reply: reply
        """May change each answer of the OAI-PMH service."""
        self.days_only = False
        self.released = threading.Event()
        self._lists = []

    def put(self, *entries):
        self.entries.update({entry.idn: entry for entry in entries})

    def fail(self, *answers, after=0):
        """Give these answers to the next requests but `after`."""
        planned = dict(enumerate(answers, len(self.requests) + after))
        self.intercept = lambda number, _: planned.get(number)

    def answer(self, path, parameters):
        self.requests.append(parameters)
        if instead := self.intercept(len(self.requests) - 1, parameters):
            return instead() if callable(instead) else instead
        if path == "/sru/authorities":
            return self._sru(parameters)
        return (
            self.rewrite(self._oai(parameters))
            if path == "/oai/repository"
            else (404, {}, "<html>Not Found</html>")
        )

    def envelope(self, content):
        head = '<?xml version="1.0" encoding="UTF-8"?><OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
        return 200, {}, f"{head}<responseDate>{stamp(self.now)}</responseDate><request/>{content}</OAI-PMH>"

    def error(self, code):
        return self.envelope(f'<error code="{code}"/>')

    def _oai(self, asked):
        if token := asked.get("resumptionToken"):
            if set(asked) != {"verb", "resumptionToken"}:
                return self.error("badArgument")
            number, cursor = map(int, token.split("&+"))
            if self.token_uses and cursor // self.page_size >= self.token_uses:
                return self.error("badResumptionToken")
            return self._page(number, cursor)
        if asked["verb"] == "Identify":
            granularity = "YYYY-MM-DD" if self.days_only else "YYYY-MM-DDThh:mm:ssZ"
            return self.envelope(f"<Identify><granularity>{granularity}</granularity></Identify>")
        if asked.get("metadataPrefix") != "MARC21-xml":
            return self.error("cannotDisseminateFormat")
        if asked["verb"] == "GetRecord":
            entry = self.entries.get(asked["identifier"].rpartition("/")[2])
            return (
                self.envelope(f"<GetRecord>{entry.oai()}</GetRecord>")
                if entry
                else self.error("idDoesNotExist")
            )
        start, end = asked.get("from", "0001"), asked.get("until", "9999")
        if self.days_only and "T" in start + end:
            return self.error("badArgument")
        end += "T23:59:59Z" * self.days_only
        if start > end or asked.get("set") not in ("authorities", "authorities:sachbegriff"):
            return self.error("badArgument")
        hits = [entry for entry in self.entries.values() if start <= stamp(utc(entry.changed)) <= end]
        if len(hits) > self.most_hits:
            return (
                413,
                {"Content-Type": "text/html"},
                "<html><body>Request Entity Too Large<br></body></html>",
            )
        self._lists.append(hits)
        return self._page(len(self._lists) - 1, 0) if hits else self.error("noRecordsMatch")

    def _page(self, number, cursor):
        hits, following = self._lists[number], cursor + self.page_size
        token = f"{number}&amp;+{following}" if following < len(hits) else ""
        records = "".join(entry.oai() for entry in hits[cursor:following])
        if self.days_only:
            records = re.sub("T[0-9:]*Z</datestamp>", "</datestamp>", records)
        resumption = (
            f'<resumptionToken cursor="{cursor}" completeListSize="{len(hits)}">{token}</resumptionToken>'
        )
        return self.envelope(f"<ListRecords>{records}{resumption}</ListRecords>")

    def _sru(self, asked):
        index, _, value = asked["query"].partition("=")
        assert (asked["version"], asked["operation"]) == ("1.1", "searchRetrieve")
        hits = [
            entry.marcxml()
            for entry in self.entries.values()
            if (f"(DE-588){value}<" in entry.marcxml() if index == "nid" else entry.idn == value)
        ]
        records = "".join(f"<record><recordData>{hit}</recordData></record>" for hit in hits)
        return sru_response(f"<numberOfRecords>{len(hits)}</numberOfRecords><records>{records}</records>")


def sru_response(content):
    return (
        200,
        {},
        f'<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/">{content}</searchRetrieveResponse>',
    )


@contextmanager
def serving(answer):
    """Serve `answer(request handler, body) -> (status, headers, body)` on loopback. None hangs up."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            reply = answer(self, self.rfile.read(int(self.headers.get("Content-Length", 0))))
            if reply is None:
                return
            status, headers, body = reply
            data = body.encode() if isinstance(body, str) else body
            with suppress(ConnectionError):
                self.send_response(status)
                for name, value in (
                    {"Content-Type": "text/xml", "Content-Length": len(data)} | headers
                ).items():
                    self.send_header(name, str(value))
                self.end_headers()
                self.wfile.write(data)

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


@contextmanager
def running_dnb():
    dnb = Dnb()

    def answer(request, _):
        address = urlsplit(request.path)
        return dnb.answer(address.path, dict(parse_qsl(address.query)))

    with serving(answer) as base:
        dnb.oai_url, dnb.sru_url = f"{base}/oai/repository", f"{base}/sru/authorities"
        try:
            yield dnb
        finally:
            dnb.released.set()
