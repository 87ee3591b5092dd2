import pytest
from playwright.sync_api import expect, sync_playwright

from scripts.system_packages import find_browser
from tests.support.service import ROOT, running_service

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    """An office's own catalog and style sheet, and a cache folder that the service must leave alone."""
    folder = tmp_path_factory.mktemp("office")
    for name in ("catalogs", "templates", "cache"):
        (folder / name).mkdir()
    series = (ROOT / "catalogs/ldm-rv111.toml").read_text("utf-8").replace('id = "ldm-rv111"', 'id = "own"')
    (folder / "catalogs/own.toml").write_text(series.replace('name = "RV 111 R"', 'name = "<b>Своя</b>"'), "utf-8")
    (folder / "templates/extra.css").write_text("h1 { font-size: 15pt }", "utf-8")
    return folder


@pytest.fixture(scope="session")
def service(office):
    folders = ["--catalogs", office / "catalogs", "--templates", office / "templates"]
    with running_service("--workers", 1, "--queue", 1, *folders, KVREPORT_CACHE_DIR=str(office / "cache")) as running:
        yield running


@pytest.fixture
def client(service):
    with service.client() as opened:
        yield opened


@pytest.fixture(scope="module")
def browser():
    if (program := find_browser()) is None:
        pytest.fail("no Chromium, Chrome or Edge: `python scripts/system_packages.py browser` installs one")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def page(browser, service):
    """Fails the test on a script error, a breach of the security policy, or a request to any other address."""
    faults = []
    with browser.new_context(viewport={"width": 1366, "height": 768}, locale="ru-RU") as context:
        opened = context.new_page()
        opened.on("pageerror", lambda error: faults.append(error.stack))
        opened.on("console", lambda said: said.type == "error" and faults.append(said.text))
        opened.on("request", lambda sent: sent.url.startswith(service.url) or faults.append(sent.url))
        opened.goto(service.url)
        yield opened
    assert [fault for fault in faults if not fault.startswith("Failed to load resource")] == []
