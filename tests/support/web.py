"""A running `gnd2rdf serve` on loopback, and records for it."""

import re
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager
from functools import partial
from html.parser import HTMLParser
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import httpx
import psutil

from gnd2rdf.model.terms import literal

from support import COMMAND, ROOT
from support.stores import deleted, merged, person, pica, redirect

GOETHE, SCHILLER, ROBBERS, WEIMAR = "118540238", "118607626", "4099339-5", "4065105-8"
DRAMA, TRAGEDY = "4012899-4", "4060591-7"
OLD_MÜLLER, YOUNG_MÜLLER, MARKUP = "100000010", "100000029", "100000037"
MERGED, REDIRECTED, DELETED, UNKNOWN = "100000045", "100000053", "100000061", "10000007X"
SPLIT = "100000088"
OUTSIDE = "http://id.loc.gov/authorities/names/n2001000001"
SCRIPT = '<script>alert("x")</script><img src=x onerror=alert(1)>'
RUNAWAY = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"
MEIERS = 45
ARCHIVE, BASE = ROOT / "examples/archive", "https://archive.example/id/"
WITH_CONFIG = "--config", ARCHIVE / "gnd2rdf.toml"


def linked(tag, gnd_id, name, code, kind):
    return f"{tag} $9{gnd_id}$7T{kind}1$Agnd$0{gnd_id}{name}$4{code}"


_PICA = [
    person(
        GOETHE,
        "Goethe, Johann Wolfgang",
        merged(MERGED),
        "028@ $dJohann Wolfgang$aGöthe$vVorlage",
        "028@ $T01$UCyrl$Lrus$dИоганн Вольфганг$aГёте",
        linked("028R", SCHILLER, "$dFriedrich$aSchiller", "beza", "p") + "$vFreund$Z1794-1805",
        linked("041R", "4053309-8", "$aSchriftsteller", "berc", "s"),
        "060R $a1749$b1832$4datl",
        linked("065R", WEIMAR, "$aWeimar", "orts", "g"),
    ),
    person(SCHILLER, "Schiller, Friedrich", "028@ $PHogarth$4pseu", "060R $a1759$b1805$4datl"),
    pica(
        ROBBERS,
        "022A $aDie @Räuber",
        "022@ $T01$UHebr$Lheb$aהשודדים (מחזה)",
        "022@ $aDer @verlorene Sohn$4nafr$vArbeitstitel$Z1777-1780",
        "022@ $aРазбойники",
        linked("028R", SCHILLER, "$dFriedrich$aSchiller", "aut1", "p"),
        kind="u",
    ),
    pica("4000001-1", "022A $aDie @Räuber", linked("028R", GOETHE, "$aGoethe", "aut1", "p"), kind="u"),
    pica(WEIMAR, "065A $aWeimar", "065@ $aVimaria", kind="g"),
    pica(DRAMA, "041A $aDrama", kind="s"),
    pica(TRAGEDY, "041A $aTragödie", linked("041R", DRAMA, "$aDrama", "obge", "s"), kind="s"),
    pica("4000002-3", "041A $aMeier", kind="s"),
    person(OLD_MÜLLER, "Müller, Hans", "060R $a1850$b1920$4datl"),
    person(YOUNG_MÜLLER, "Müller, Hans", "060R $a1950$4datl"),
    person(
        MARKUP,
        f"Skript, {SCRIPT}",
        f"028@ $P=1+1 {SCRIPT}$v{SCRIPT}",
        f"028R $P{SCRIPT}$4beza$v{SCRIPT}",
        linked("028R", SCHILLER, f"$P{SCRIPT}", "beza", "p"),
        f"050E $a{SCRIPT}$ujavascript:alert(1)",
        "050E $aHomepage$uhttps://example.org/a?b=1&c=2",
        f"050G $b{SCRIPT}",
    ),
    redirect(REDIRECTED, SCHILLER),
    deleted(DELETED),
    pica(SPLIT, "008@ $as", *(f"039G $as$9{to}$7Tp1$Agnd$0{to}" for to in (OLD_MÜLLER, YOUNG_MÜLLER))),
    *(person(f"2000000{number:02}", f"Meier, Nummer{number:02}") for number in range(MEIERS)),
]
_TURTLE = f"""
@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
<{OUTSIDE}> a gndo:DifferentiatedPerson ;
    gndo:preferredNameForThePerson "Outsider, Olive" ;
    gndo:variantNameForThePerson "Аутсайдер, Олив"@ru ;
    gndo:homepage <javascript:alert(2)> ;
    gndo:professionOrOccupation [ rdf:_1 <https://d-nb.info/gnd/{DRAMA}> ] ;
    <http://example.org/terms#shoeSize> "38" .
"""


def write_records(folder):
    (folder / "records.plain").write_text("".join(_PICA), "utf-8")
    (folder / "outside.ttl").write_text(_TURTLE, "utf-8")
    return folder / "records.plain", folder / "outside.ttl"


def write_subjects(path, names, broader=()):
    """Turtle with a subject heading for each IRI in `names`. `broader` has pairs of IRIs."""
    gndo = "https://d-nb.info/standards/elementset/gnd#"
    lines = [
        f"<{iri}> a <{gndo}SubjectHeading> ; <{gndo}preferredName> {literal(name)}"
        + "".join(f" ; <{gndo}broaderTermGeneral> <{upper}>" for lower, upper in broader if lower == iri)
        for iri, name in names.items()
    ]
    path.write_text("".join(f"{line} .\n" for line in lines), "utf-8")
    return path


def eventually(condition, seconds=120):
    """What `condition` gives, once that is true."""
    end = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.05)
    return result


class Served(httpx.Client):
    def __init__(self, process, log):
        self.process, self._log = process, log

        def address():
            assert process.poll() is None, self.log
            return re.search(r"serving at (\S+)/ ", self.log)

        self.url = eventually(address)[1]
        super().__init__(base_url=self.url, timeout=120, trust_env=False)

    @property
    def log(self):
        return self._log.read_text("utf-8")

    def sparql(self, query, accept="*/*", **options):
        return self.post("/sparql", data={"query": query}, headers={"Accept": accept}, **options)

    def values(self, query):
        rows = self.sparql(query).raise_for_status().json()["results"]["bindings"]
        return [cell["value"] for row in rows for cell in row.values()]

    def page(self, path, status=200, **options):
        response = self.get(path, headers={"Accept": "text/html"} | options.pop("headers", {}), **options)
        assert (response.status_code, response.headers["content-type"]) == (
            status,
            "text/html; charset=utf-8",
        )
        return Element.parsed(response.text)

    def children(self):
        return psutil.Process(self.process.pid).children(recursive=True)


@contextmanager
def served(*arguments, through=(), **options):
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log")
        with log.open("wb") as file:
            command = [*through, COMMAND, "serve", "--port", "0", *map(str, arguments)]
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=file, stderr=file, **options)
        try:
            with Served(process, log) as server:
                yield server
        finally:
            process.terminate()
            process.wait(60)
        assert "Traceback" not in server.log, server.log


@contextmanager
def plainly_served(folder):
    """The address of Python's own file server for a folder."""

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


class Element:
    """Just enough of a document tree."""

    def __init__(self, tag, attributes):
        self.tag, self.attributes, self.content = tag, dict(attributes), []

    @classmethod
    def parsed(cls, html):
        stack = [cls("", ())]

        class Parser(HTMLParser):
            def handle_starttag(self, tag, attributes):
                stack[-1].content.append(element := cls(tag, attributes))
                if tag not in ("meta", "link", "input"):
                    stack.append(element)

            def handle_endtag(self, tag):
                assert stack.pop().tag == tag

            def handle_data(self, data):
                stack[-1].content.append(data)

        Parser().feed(html)
        (root,) = stack
        return root

    def all(self, tag=None, **attributes):
        found = []
        for child in self.content:
            if isinstance(child, Element):
                if tag in (None, child.tag) and all(child[k.rstrip("_")] == v for k, v in attributes.items()):
                    found.append(child)
                found += child.all(tag, **attributes)
        return found

    def one(self, tag=None, **attributes):
        (element,) = self.all(tag, **attributes)
        return element

    def __getitem__(self, name):
        return self.attributes.get(name)

    def _raw(self):
        return "".join(child if isinstance(child, str) else child._raw() for child in self.content)

    @property
    def text(self):
        return " ".join(self._raw().split())

    @property
    def links(self):
        return {link.text: link["href"] for link in self.all("a")}
