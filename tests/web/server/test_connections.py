"""Clients that stall, and too many of them."""

import socket
import sys
import time
from contextlib import ExitStack, suppress

import pytest

from support.web import eventually, served

GET = b"GET /robots.txt HTTP/1.1\r\nHost: test\r\n\r\n"
POST = b"POST /sparql HTTP/1.1\r\nHost: test\r\n"
POST += b"Content-Type: application/sparql-query\r\nContent-Length: %d\r\n\r\n"
LARGE = f'SELECT ?text {{ ?s ?p ?o BIND ("{"x" * 100_000}" AS ?text) }} LIMIT 200'.encode()


@pytest.fixture(scope="module")
def impatient(web_store):
    with served("--store", web_store, "--client-timeout", "2s") as server:
        yield server


@pytest.fixture
def connect():
    with ExitStack() as stack:

        def connected(server, data=b""):
            client = stack.enter_context(socket.socket())
            client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 16)
            client.settimeout(60)
            client.connect(("127.0.0.1", server.base_url.port))
            client.sendall(data)
            return client

        yield connected


def received(client):
    """All that comes until the server hangs up. A server that does not makes this time out."""
    data = bytearray()
    with suppress(ConnectionError):
        while piece := client.recv(1 << 16):
            data += piece
    return bytes(data)


def test_idle_and_half_sent_requests_are_dropped(impatient, connect):
    clients = [connect(impatient, data) for data in (b"", GET[:20], POST % 100 + b"ASK")]
    second = connect(impatient, GET)
    assert second.recv(12) == b"HTTP/1.1 200"
    second.sendall(GET[:20])
    assert [received(client) for client in clients] == [b""] * 3
    assert b"HTTP/" not in received(second)


def test_a_request_cannot_be_dripped_in_for_ever(impatient, connect):
    client = connect(impatient, GET[:-2])
    with pytest.raises(ConnectionError):
        for _ in range(300):
            client.sendall(b"X-More: 1\r\n")
            time.sleep(0.2)


def test_a_connection_is_kept_between_requests(impatient, connect):
    client = connect(impatient, GET)
    received(connect(impatient))  # takes as long as the time-out
    client.sendall(GET.replace(b"1.1", b"1.0"))
    assert received(client).count(b"HTTP/1.1 200") == 2


def test_an_unread_answer_is_dropped_and_one_that_is_read_slowly_is_not(impatient, connect):
    request = (POST % len(LARGE)).replace(b"1.1", b"1.0") + LARGE
    unread = connect(impatient, request)
    assert unread.recv(12) == b"HTTP/1.1 200"
    slow, size = connect(impatient, request), 0
    while piece := slow.recv(1 << 16):
        size += len(piece)
        time.sleep(len(piece) / 4e6)
    assert size > 20_000_000 > len(received(unread))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on open files to lower")
def test_idle_clients_make_room_and_do_not_flood_the_log(web_store, connect):
    import resource

    def few_files():
        resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))

    with served("--store", web_store, "--client-timeout", "1h", preexec_fn=few_files) as server:
        idle = [connect(server) for _ in range(300)]
        assert "Weimar" in server.values("SELECT ?name { ?r gndo:preferredName ?name }")
        assert received(idle[0]) == b""
        for _ in range(50):
            assert b" 400 " in received(connect(server, b"no request\r\n\r\n"))
        assert "128 connections are open" in server.log
        assert len(server.log.splitlines()) <= 4, server.log


def test_a_connection_beyond_the_cap_waits_for_a_busy_one(web_store, connect):
    with served("--store", web_store, "--connections", 1, "--query-timeout", "2s") as server:
        runaway = b"SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"
        busy = connect(server, POST % len(runaway) + runaway)
        eventually(server.children)
        assert server.get("/robots.txt").status_code == 200
        assert b"stopped at the time limit" in received(busy)
