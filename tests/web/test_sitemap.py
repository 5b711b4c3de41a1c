"""A sitemap that is too large for one file. The size of a part is lowered, so this runs in process."""

import re
from contextlib import closing

from starlette.testclient import TestClient

from gnd2rdf.pipeline.config import Config
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.web.app import application
from gnd2rdf.web.context import WebService
from gnd2rdf.web.limits import Limits
from gnd2rdf.web.metadata import sitemap

from support.web import DELETED, GOETHE, REDIRECTED


def addresses(response):
    return re.findall("<loc>(.*?)</loc>", response.raise_for_status().text)


def test_the_parts_hold_each_live_record_once(web_store, monkeypatch):
    with Store(web_store) as store, closing(WebService(store, Limits(), Config())) as service:
        client = TestClient(application(service))
        whole = addresses(client.get("/sitemap.xml"))
        monkeypatch.setattr(sitemap, "SITEMAP_URLS", 20)
        parts = [addresses(client.get(part)) for part in addresses(client.get("/sitemap.xml"))]
        assert client.get(f"/sitemap.xml?part={len(parts) + 1}").status_code == 404
    assert len(parts) > 2
    assert max(map(len, parts)) <= 20
    assert [address for part in parts for address in part] == whole
    numbers = {address.rpartition("/")[2] for address in whole}
    assert numbers & {GOETHE, DELETED, REDIRECTED} == {GOETHE}
