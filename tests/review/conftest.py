import pytest

from tests.support.office import Office


@pytest.fixture
def office(tmp_path, monkeypatch):
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path))
    found = Office(tmp_path / "отдел ТМ")
    monkeypatch.chdir(found.root)
    return found
