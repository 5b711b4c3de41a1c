"""SPARQL servers on loopback: a real Virtuoso, and Oxigraph behind the bare protocol."""

import shutil
import socket
import subprocess
import time
from base64 import b64encode
from contextlib import contextmanager
from types import SimpleNamespace
from urllib.parse import parse_qs

import pyoxigraph
import pytest

from support.dnb import serving

_INI = """
[Database]
DatabaseFile = virtuoso.db
TransactionFile = virtuoso.trx
ErrorLogFile = virtuoso.log
LockFile = virtuoso.lck
xa_persistent_file = virtuoso.pxa
TempStorage = TempDatabase
[TempDatabase]
DatabaseFile = temp.db
TransactionFile = temp.trx
[Parameters]
ServerPort = 127.0.0.1:{sql}
DisableUnixSocket = 1
DirsAllowed = .
NumberOfBuffers = 10000
[HTTPServer]
ServerPort = 127.0.0.1:{http}
ServerThreads = 5
[SPARQL]
ResultSetMaxRows = 10000
"""


def _free_ports():
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        return one.getsockname()[1], other.getsockname()[1]


@contextmanager
def running_virtuoso(folder):
    if not (shutil.which("virtuoso-t") and shutil.which("isql-vt")):
        pytest.skip("needs Virtuoso (Debian: virtuoso-opensource-7-bin)")
    sql_port, http_port = _free_ports()
    (folder / "virtuoso.ini").write_text(_INI.format(sql=sql_port, http=http_port))
    log = folder / "output.txt"
    password = "Wachs-und-Honig"

    def sql(statements, password=password):
        command = ["isql-vt", f"127.0.0.1:{sql_port}", "dba", password, f"exec={statements}"]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120)
        assert "Error" not in done.stdout + done.stderr, done.stdout + done.stderr

    with log.open("wb") as output:
        command = ["virtuoso-t", "-f", "-c", "virtuoso.ini"]
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 240
        while " Server online" not in log.read_text():
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        sql(f"user_set_password('dba', '{password}');", "dba")
        base = f"http://127.0.0.1:{http_port}"
        yield SimpleNamespace(
            url=f"{base}/sparql-auth",
            open_url=f"{base}/sparql",
            user="dba",
            password=password,
            sql=sql,
            folder=folder,
        )
    finally:
        process.kill()
        process.wait()


@contextmanager
def running_oxigraph():
    """It wants basic authentication or a token. `.intercept(form)` may answer in its place."""
    server = SimpleNamespace(store=pyoxigraph.Store(), user="ada", password="Wachs-und-Honig", token="t0ken")
    server.intercept, server.paths = lambda form: None, set()
    accepted = (
        f"Basic {b64encode(f'{server.user}:{server.password}'.encode()).decode()}",
        f"Bearer {server.token}",
    )

    def answer(request, body):
        if request.headers.get("Authorization") not in accepted:
            return 401, {"WWW-Authenticate": 'Basic realm="test"'}, ""
        form = {name: values[0] for name, values in parse_qs(body.decode()).items()}
        server.paths.add(("update" in form, request.path))
        try:
            if instead := server.intercept(form):
                return instead
            if "update" in form:
                server.store.update(form["update"])
                return 200, {}, ""
            graph = form.get("default-graph-uri")
            results = server.store.query(form["query"], default_graph=graph and pyoxigraph.NamedNode(graph))
        except SyntaxError as error:
            return 400, {"Content-Type": "text/plain"}, str(error)
        is_graph = isinstance(results, pyoxigraph.QueryTriples)
        syntax = pyoxigraph.RdfFormat.TURTLE if is_graph else pyoxigraph.QueryResultsFormat.JSON
        return 200, {"Content-Type": syntax.media_type}, results.serialize(format=syntax)

    with serving(answer) as base:
        server.url = f"{base}/sparql"
        yield server
