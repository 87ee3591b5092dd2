import pytest

from tests.support.service import ROOT, running_service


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
