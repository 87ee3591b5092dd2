"""Who may reach the service. These use the application itself, and open no socket to the network."""

import asyncio
import socket
from concurrent.futures import Future

import httpx
import pytest

from kvreport import InputError, load_catalogs
from kvreport.cli import run
from kvreport.web import jobs
from kvreport.web.app import create_app
from kvreport.web.pool import CrashError, TooSlowError
from kvreport.web.settings import Settings
from tests.support.cases import one_loop
from tests.support.service import TOML

TOKEN = "0123456789abcdef"
EVERYWHERE = "0.0.0.0"


def ask(app, address, method="GET", host="localhost", **options):
    async def request():
        async with httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url=f"http://{host}") as client:
            return await client.request(method, address, **options)

    return asyncio.run(request())


@pytest.fixture(scope="module")
def local():
    return create_app(Settings(body_time=0.05))


@pytest.mark.parametrize(
    ("options", "header", "admitted"),
    [
        *(({}, host, True) for host in ("localhost", "LOCALHOST:8000", "127.0.0.1:1", "[::1]:8000")),
        *(({}, host, False) for host in ("", "site.test", "localhost.site.test", "127.0.0.1.site.test", "a@localhost")),
        ({"host": "::1"}, "site.test", False),
        ({"allowed_hosts": ("KV.test",), "token": TOKEN}, "kv.test:443", True),
        ({"allowed_hosts": ("kv.test",), "token": TOKEN}, "site.test", False),
        ({"host": EVERYWHERE, "token": TOKEN}, "any.test", True),
        ({"host": EVERYWHERE, "no_token": True, "allowed_hosts": ("kv.test",)}, "any.test", False),
    ],
)
def test_host_headers(options, header, admitted):
    assert Settings(**options).admits(header) is admitted


@pytest.mark.parametrize(
    ("options", "words"),
    [
        *(({"host": host}, "--no-token") for host in (EVERYWHERE, "::", "", "kv.test")),
        ({"allowed_hosts": ("kv.test",)}, "--no-token"),
        ({"allowed_hosts": ("https://kv.test/",), "no_token": True}, "нужно имя"),
        ({"token": "short"}, "не меньше 16"),
        ({"token": "ключ" * 5}, "латинских"),
        ({"token": TOKEN, "no_token": True}, "оставьте одно"),
    ],
)
def test_a_careless_set_up_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        Settings(**options)


def test_a_foreign_host_gets_nothing_and_every_answer_has_the_policy(local):
    for address, host, status in [("/", "site.test", 400), ("/", "localhost", 200), ("/nothing", "localhost", 404)]:
        answer = ask(local, address, host=host)
        assert answer.status_code == status
        assert answer.headers["content-security-policy"].startswith("default-src 'none'; script-src 'self';")
        assert answer.headers["x-content-type-options"] == "nosniff"


def test_a_token_closes_all_but_the_page_itself():
    app = create_app(Settings(host=EVERYWHERE, token=TOKEN))
    for address in ("/api/catalogs", "/api/schema", "/api/page/setup", "/openapi.json"):
        for given in (b"", b"Bearer wrong", f"Basic {TOKEN}".encode(), b"Bearer \xff"):
            answer = ask(app, address, host="kv.test", headers={"Authorization": given})
            assert (answer.status_code, answer.headers["www-authenticate"]) == (401, "Bearer")
        assert ask(app, address, host="kv.test", headers={"Authorization": f"Bearer {TOKEN}"}).status_code == 200
    assert ask(app, "/api/calc", "POST", content="", headers=TOML).status_code == 401
    assert ask(app, "/static/js/main.js").headers["content-type"].startswith("text/javascript")
    assert ask(app, "/healthz").json()["status"] == "starting"


def test_a_body_that_never_ends_is_not_waited_for(local):
    async def stalled():
        yield b"format = 1"
        await asyncio.Event().wait()

    assert ask(local, "/api/calc", "POST", content=stalled(), headers=TOML).status_code == 408


@pytest.mark.parametrize(
    ("size", "pool", "error", "status"), [(10, "quick", CrashError, 500), (200_000, "slow", TooSlowError, 504)]
)
def test_a_large_case_waits_with_the_documents_and_failures_have_statuses(
    local, monkeypatch, size, pool, error, status
):
    failed = Future()
    failed.set_exception(error())
    monkeypatch.setattr(getattr(local.state.dispatcher, pool), "submit", lambda *arguments: failed)
    assert ask(local, "/api/calc", "POST", content="#" * size, headers=TOML).status_code == status


def test_a_broken_template_is_the_service_s_fault_and_its_folder_stays_unnamed(tmp_path):
    (tmp_path / "section.html").write_text("{% if %}", "utf-8")
    upload = jobs.Upload(one_loop("dp-regulator").encode(), "application/toml", "case.toml")
    answer = jobs.answer(
        jobs.Resources(load_catalogs(), tmp_path), lambda *given: jobs.report(*given, "pdf", None), upload
    )
    assert answer.status == 500
    assert "section.html" in answer.body.decode()
    assert str(tmp_path.parent) not in answer.body.decode()


def test_the_command_says_why_it_cannot_start(capsys, tmp_path, monkeypatch):
    monkeypatch.delenv("KVREPORT_TOKEN", raising=False)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        serve = ["serve", "--port", str(taken.getsockname()[1])]
        for options, words in [
            ([], "порт занят"),
            (["--allow-host", "kv.test"], "KVREPORT_TOKEN"),
            (["--catalogs", str(tmp_path)], "нет каталогов"),
            (["--templates", str(tmp_path / "none")], "нет такой папки"),
        ]:
            assert run([*serve, *options]) == 2
            assert words in capsys.readouterr().err
