"""A query worker. Its arguments are PARENT SECONDS MEGABYTES, and its jobs come on standard input.

Queries are parsed here too, since deep nesting can crash the parser or keep it busy for ever.
"""

import os
import pickle
import sys
from functools import lru_cache

from pyoxigraph import Store

from gnd2rdf.web.sparql import confinement
from gnd2rdf.web.sparql.answering import answer
from gnd2rdf.web.sparql.jobs import LENGTH_BYTES, Answer, packed

# The server ends a query at the time limit. If the server is gone, the worker ends itself this much later.
_GRACE_SECONDS = 5


@lru_cache(maxsize=1)
def _graph(path: str, _commit: object) -> Store:
    """The commit is part of the key, since a store that replaces another has the same paths."""
    return Store.read_only(path)


def work(parent: int, seconds: float, megabytes: int) -> None:
    confinement.end_with_parent(parent)
    confinement.limit_memory(megabytes)
    confinement.forbid_sockets()
    # The server reports a crash; the engine's own message would only clutter its log.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())
    jobs, answers = sys.stdin.buffer, sys.stdout.buffer
    reply = Answer()  # says that the worker is ready
    while True:
        answers.write(packed(reply))
        answers.flush()
        confinement.end_after(0)
        if not (length := jobs.read(LENGTH_BYTES)):
            return
        path, commit, job = pickle.loads(jobs.read(int.from_bytes(length)))
        confinement.end_after(seconds + _GRACE_SECONDS)
        try:
            reply = answer(_graph(path, commit), job)
        except MemoryError:
            os.abort()  # as the engine does
        except Exception as error:
            reply = job.refused(503, "unreadable")
            reply.cause = f"{type(error).__name__}: {error}"


if __name__ == "__main__":
    work(int(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3]))
