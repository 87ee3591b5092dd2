"""The API of a running service."""

import json
import os
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import unquote, urlsplit

import jsonschema
import pytest
import tomli

import kvreport
from kvreport.cli import run
from kvreport.web.openapi import LoopResult
from tests.support.cases import EXPLICIT_MODES, one_loop
from tests.support.service import TOML, wait_for

JSON = {"Content-Type": "application/json"}
RDT = one_loop("dp-regulator")
SUBSTATION = EXPLICIT_MODES
BAD = one_loop("dp-regulator", flow='"6 кг"', dp_availble='"1 бар"')


def test_calc_returns_what_the_command_prints(client, capsys):
    run(["calc", str(SUBSTATION), "--json"])
    printed, text = capsys.readouterr().out, SUBSTATION.read_text("utf-8")
    assert client.post("/api/calc", content=text, headers=TOML).text == printed
    assert client.post("/api/calc", json=tomli.loads(text)).text == printed
    assert client.post("/api/calc", content=text.encode("utf-16"), headers=TOML).text == printed


def test_a_failed_loop_is_a_result(client):
    answer = client.post("/api/calc", content=one_loop("dp-regulator", flow='"6000 м³/ч"'), headers=TOML)
    assert (answer.status_code, answer.headers["kvreport-status"]) == (200, "failed")
    assert answer.json()["loops"][0]["designation"] is None


def test_reports_are_the_bytes_of_build_and_nothing_is_kept(client, office, tmp_path):
    case = tmp_path / "ИТП 1.toml"
    case.write_text(one_loop("two-way", catalog='"own"'), "utf-8")
    folders = {"catalogs": office / "catalogs", "templates": office / "templates"}
    kvreport.build(case, tmp_path, formats=kvreport.FORMATS, **folders)
    for form in kvreport.FORMATS:
        query = {"format": form, "name": case.name}
        answer = client.post("/api/report", params=query, content=case.read_bytes(), headers=TOML)
        assert answer.content == case.with_suffix(f".{form}").read_bytes()
        assert unquote(answer.headers["content-disposition"]).endswith(f"filename*=UTF-8''ИТП 1.{form}")
        assert answer.headers["cache-control"] == "no-store"
    assert not list((office / "cache").iterdir())


def test_a_name_cannot_leave_its_header(client):
    query = {"format": "xlsx", "name": '../..\\a";b\r\nSet-Cookie: x\u202e.toml'}
    answer = client.post("/api/report", params=query, content=RDT, headers=TOML)
    expected = "attachment; filename=\"a__b__Set-Cookie__x_.xlsx\"; filename*=UTF-8''a_%3Bb__Set-Cookie_%20x_.xlsx"
    assert answer.headers["content-disposition"] == expected


@pytest.mark.parametrize("address", ["/api/calc", "/api/report"])
def test_bad_input_gets_the_located_messages_of_the_command(client, address):
    with pytest.raises(kvreport.InputError) as caught:
        kvreport.parse_case(BAD, name="ИТП.toml")
    answer = client.post(address, params={"name": "ИТП.toml"}, content=BAD, headers=TOML)
    assert (answer.status_code, answer.json()["message"]) == (422, str(caught.value))
    places = [(problem["line"], problem["path"]) for problem in answer.json()["problems"]]
    assert places == [(5, ["loop", 0, "flow"]), (BAD.count("\n"), ["loop", 0, "dp_availble"])]


def test_problems_of_a_json_case_have_paths_and_no_lines(client):
    problem = client.post("/api/calc", json=tomli.loads(BAD)).json()["problems"][0]
    assert (problem["line"], problem["path"]) == (None, ["loop", 0, "flow"])


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("", "не удалось разобрать JSON"),
        ('{"loop": [', "не удалось разобрать JSON"),
        ("[]", "ожидается объект"),
        (json.dumps(RDT), "ожидается объект"),
        ('{"format": 1, "format": 1}', "повторяется"),
        ("[" * 50_000, "вложенность"),
        ('{"format": ' + "9" * 5000 + "}", "длинное число"),
        (json.dumps(tomli.loads(RDT + "margin = nan")), "margin"),
        (json.dumps({"loop": [tomli.loads(RDT)["loop"][0] | {"name": "\ud800"}]}), "name"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_malformed_json_is_explained(client, body, words):
    answer = client.post("/api/calc", content=body, headers=JSON)
    assert answer.status_code == 422
    assert words in answer.json()["message"]


def test_other_mistakes_have_the_same_form(client):
    answers = {
        404: client.get("/api/nothing"),
        405: client.get("/api/calc"),
        415: client.post("/api/calc", content=RDT, headers={"Content-Type": "text/plain"}),
        422: client.post("/api/report?format=odt", content=RDT, headers=TOML),
    }
    for status, answer in answers.items():
        assert (answer.status_code, answer.json().keys()) == (status, {"message", "problems"})


def test_a_catalog_is_never_named_by_path(client, office):
    outside = office / "outside.toml"
    outside.write_text((office / "catalogs/own.toml").read_text("utf-8"), "utf-8")
    for name in (str(outside), str(outside.with_suffix("")), "../outside", outside.as_uri()):
        answer = client.post("/api/calc", content=one_loop("two-way", catalog=json.dumps(name)), headers=TOML)
        assert "нет серии" in answer.json()["message"]
    for address in (
        "/api/catalogs/..%2Foutside",
        "/api/catalogs/own.toml",
        "/static/..%2Fapp.py",
        "/fonts/..%2Fnote.css",
    ):
        assert client.get(address).status_code == 404


def test_catalogs_and_schema(client, office):
    listed = {series["id"]: series for series in client.get("/api/catalogs").json()["catalogs"]}
    assert (listed["own"]["bundled"], listed["ldm-rv111"]["bundled"]) == (False, True)
    assert listed["own"]["dn"] == [15, 20, 25, 32, 40]
    sizes = client.get("/api/catalogs/Teplosila-RDT-classic").json()["sizes"]
    assert (25, 6.3) in [(size["dn"], size["kvs"]) for size in sizes]
    assert client.get("/api/schema").json() == json.loads(
        json.dumps(kvreport.case_schema(catalogs=office / "catalogs"))
    )


def test_openapi_describes_what_goes_in_and_comes_out(client):
    document, case = client.get("/openapi.json").json(), tomli.loads(SUBSTATION.read_text("utf-8"))
    public = {"/api/calc", "/api/report", "/api/catalogs", "/api/catalogs/{id}", "/api/schema", "/healthz"}
    assert document["paths"].keys() == public

    def validator(described):
        schema = described["content"]["application/json"]["schema"]
        return jsonschema.Draft202012Validator(schema | {"components": document["components"]})

    calc, result = document["paths"]["/api/calc"]["post"], client.post("/api/calc", json=case).json()
    validator(calc["requestBody"]).validate(case)
    assert not validator(calc["requestBody"]).is_valid(tomli.loads(BAD))
    validator(calc["responses"]["200"]).validate(result)
    validator(calc["responses"]["422"]).validate(client.post("/api/calc", json={}).json())
    assert result["loops"][0].keys() == LoopResult.model_fields.keys()
    example = calc["requestBody"]["content"]["application/toml"]["example"]
    assert "RDT-1-25-6,3" in client.post("/api/calc", content=example, headers=TOML).text


def begin_post(service, address, headers, body=b""):
    """An open connection to the service, with as much of a request as is given."""
    place = urlsplit(service.url)
    connection = socket.create_connection((place.hostname, place.port), timeout=60)
    head = f"POST {address} HTTP/1.1\r\nHost: {place.netloc}\r\nContent-Type: application/toml\r\n{headers}\r\n\r\n"
    connection.sendall(head.encode() + body)
    return connection


def test_an_oversized_body_is_refused_before_it_ends(service):
    with begin_post(service, "/api/calc", f"Content-Length: {10**9}") as declared:
        assert declared.recv(12) == b"HTTP/1.1 413"
    size = 5 * 2**20 + 1
    with begin_post(service, "/api/report", "Transfer-Encoding: chunked", b"%x\r\n" % size + b"#" * size) as endless:
        assert endless.recv(12) == b"HTTP/1.1 413"


def test_a_client_that_sends_all_before_it_reads_still_gets_the_refusal(service):
    size = 30 * 2**20
    with begin_post(service, "/api/calc", f"Connection: close\r\nContent-Length: {size}", b"#" * size) as stubborn:
        assert stubborn.recv(12) == b"HTTP/1.1 413"


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="a process cannot be paused here")
def test_a_stuck_renderer_fills_the_queue_but_blocks_no_calculation_and_loses_no_report(service, client):
    def jobs():
        return client.get("/healthz").json()["workers"]["report"]["jobs"]

    def report():
        return client.post("/api/report?format=xlsx", content=RDT, headers=TOML)

    expected, worker = report().content, service.workers("report")[-1]
    os.kill(worker, signal.SIGSTOP)
    with ThreadPoolExecutor() as threads:
        try:
            stuck = threads.submit(report)
            wait_for(lambda: jobs() == 1)
            with begin_post(service, "/api/report", f"Content-Length: {len(RDT.encode())}", RDT.encode()):
                wait_for(lambda: jobs() == 2)
                refused = report()
                assert (refused.status_code, refused.headers["retry-after"]) == (503, "5")
                assert "RDT-1-25-6,3" in client.post("/api/calc", content=RDT, headers=TOML).text
            wait_for(lambda: jobs() == 1)  # the client that left has given up its place
        finally:
            os.kill(worker, signal.SIGKILL)
        assert stuck.result().content == expected


def test_the_form_of_the_note_is_chosen_by_the_query(client):
    def report(detail):
        return client.post("/api/report", params={"format": "docx", "detail": detail}, content=RDT, headers=TOML)

    result = kvreport.calculate(kvreport.parse_case(RDT))
    assert report("brief").content == kvreport.render_docx(result, detail="brief") != kvreport.render_docx(result)
    refused = report("short")
    assert refused.status_code == 422
    assert "допустимы: full, brief" in refused.json()["message"]
