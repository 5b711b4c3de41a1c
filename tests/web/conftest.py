import shutil

import pytest

from support import run
from support.web import served, write_records


@pytest.fixture(scope="session")
def web_store(tmp_path_factory):
    folder = tmp_path_factory.mktemp("web")
    done = run("load", *write_records(folder), "--store", folder / "store", "--jobs", 1)
    assert done.returncode == 0, done.err
    return folder / "store"


@pytest.fixture(scope="session")
def server(web_store):
    with served("--store", web_store) as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs Chromium: `chromium` is not on the PATH")
    playwright.expect.set_options(timeout=60_000)
    with playwright.sync_playwright() as driver:
        # No name resolves, so the browser reaches nothing but the test's server.
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        yield driver.chromium.launch(executable_path=chromium, args=[offline])


def _is_trouble(message):
    """The page of a faulty query has status 400, which the console reports."""
    is_faulty_query = "status of 400" in message.text and "/query?" in message.location["url"]
    return message.type == "error" and not is_faulty_query


@pytest.fixture
def open_page(browser):
    """Opens a page for the site at an address. No test may meet an error, a dialogue or another address."""
    troubles, contexts = [], []

    def opened(url):
        contexts.append(browser.new_context(base_url=url, locale="en-GB"))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", troubles.append)
        page.on("dialog", lambda dialog: (troubles.append(dialog), dialog.dismiss()))
        page.on("console", lambda message: _is_trouble(message) and troubles.append(message.text))
        page.on("request", lambda request: request.url.startswith(url) or troubles.append(request.url))
        return page

    yield opened
    for context in contexts:
        context.close()
    assert troubles == []
