"""A Virtuoso of its own on loopback, bulk-loaded with a file of triples."""

import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

GRAPH = "https://d-nb.info/gnd/"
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
DirsAllowed = ., {data}
NumberOfBuffers = 340000
MaxDirtyBuffers = 250000
[HTTPServer]
ServerPort = 127.0.0.1:{http}
ServerThreads = 5
[SPARQL]
ResultSetMaxRows = 1000000
"""


def is_installed() -> bool:
    return bool(shutil.which("virtuoso-t") and shutil.which("isql-vt"))


@contextmanager
def serving(triples: Path, folder: Path) -> Iterator[str]:
    """The address of a SPARQL endpoint that has the triples in GRAPH."""
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        sql, http = one.getsockname()[1], other.getsockname()[1]
    folder.mkdir()
    (folder / "virtuoso.ini").write_text(_INI.format(sql=sql, http=http, data=triples.parent))
    log = folder / "output.txt"
    with log.open("wb") as output:
        process = subprocess.Popen(["virtuoso-t", "-f"], cwd=folder, stdout=output, stderr=output)
    try:
        while " Server online" not in log.read_text():
            if process.poll() is not None:
                sys.exit(f"Virtuoso did not start:\n{log.read_text()}")
            time.sleep(0.2)
        load = f"ld_dir('{triples.parent}', '{triples.name}', '{GRAPH}'); rdf_loader_run(); checkpoint;"
        subprocess.run(
            ["isql-vt", f"127.0.0.1:{sql}", "dba", "dba", f"exec={load}"], check=True, capture_output=True
        )
        yield f"http://127.0.0.1:{http}/sparql"
    finally:
        process.kill()
        process.wait()
