import pytest


@pytest.fixture(autouse=True)
def _own_cache(tmp_path_factory, monkeypatch):
    """No test reads or fills the user's cache."""
    monkeypatch.setenv("KVREPORT_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
