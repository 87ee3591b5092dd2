"""Damaged cases, catalogs and tables have only two outcomes: finite numbers, or a located message.

KVREPORT_MUTATIONS=20 runs twenty times as many.
"""

import io
import json
import os
import random
import re
import zipfile

import pytest

import kvreport
from kvreport import InputError
from kvreport.catalog.description import describe
from kvreport.catalog.importing import import_series
from kvreport.inputs.document import Document
from kvreport.inputs.shapes import keys_of
from kvreport.methods.registry import METHODS
from kvreport.project.case import parse_case
from kvreport.project.tables.importing import import_loops
from kvreport.resources import CATALOGS
from tests.support.cases import CASE_FILES, one_loop
from tests.support.mutations import mutated, saved
from tests.support.tables import workbook

SCALE = int(os.environ.get("KVREPORT_MUTATIONS", "1"))
LIBRARY = kvreport.load_catalogs()
TABLE = [
    ["Позиция", "Метод", "Серия", "Расход, м3/ч", "Перепад на клапане, кПа", "Р1, бар изб.", "DN", "Запас"],
    ["РК-1", "two-way", "ldm-rv111", 3.5, "18 кПа", 6, 25, 1.1],
    ["РК-2", "mixing", "ldm-rv113", 12, 5, "7 ата", "", ""],
]
SIZES = [["DN", "Kvs, м3/ч", "Ру, МПа", "Диапазон настройки, бар"], [15, "2,5 / 4", 1.6, "0,2–1,6"], [25, 10, 1.6, ""]]


def finite(case):
    result = kvreport.calculate(case)
    json.dumps(result.as_json(), allow_nan=False)
    for loop in result.loops:
        assert all(loop.values[key] > 0 for key in ("kv", "kv_required") if key in loop.values)
        assert all(check.comment or check.condition for check in loop.checks if check.status == "failed")
    assert not re.search(r"\b(nan|inf)\b", " ".join(finding.message for finding in result.findings()))
    kvreport.record_text(result)


def outcome(use, data, whole_file):
    try:
        use(data)
    except InputError as error:
        problems = error.problems
    else:
        return "result"
    assert problems
    for problem in problems:
        assert problem.file
        assert whole_file or 1 <= problem.line <= data.count(b"\n") + data.count(b"\r") + 1
        assert re.search("[а-я]{3}", problem.message)
        assert problem.message.isprintable()
    return "message"


def outcomes(name, count, make, use, whole_file=False):
    """Both outcomes must occur, or the mutations test nothing. A table's message may be about the whole file."""
    seen = set()
    for seed in range(count * SCALE):
        data = make(random.Random(f"{name} {seed}"))
        try:
            seen.add(outcome(use, data, whole_file))
        except Exception as error:
            error.add_note(f"seed {seed}:\n{data.decode('utf-16' if data[:1] == bytes([255]) else 'utf-8', 'replace')}")
            raise
    assert seen == {"result", "message"}


def calculate_bytes(data):
    finite(parse_case(Document.decode(data, "case.toml"), LIBRARY))


@pytest.mark.parametrize("method", METHODS)
def test_a_loop_of_each_method(method):
    keys = keys_of(METHODS[method].model).values()
    spare = [f"{key.name} = {key.example}" for key in keys if key.example and key.name not in METHODS[method].starter]
    outcomes(method, 80, lambda chance: saved(mutated(one_loop(method), chance, spare), chance), calculate_bytes)


@pytest.mark.parametrize("path", CASE_FILES, ids=lambda path: path.stem)
def test_the_projects_cases(path):
    head, *loops = re.split(r"(?m)^(?=\[\[loop\]\])", path.read_text("utf-8"))
    linked = any("serves" in loop for loop in loops)

    def make(chance):
        return saved(mutated(head + ("".join(loops) if linked else chance.choice(loops)), chance), chance)

    outcomes(path.stem, 40, make, calculate_bytes)


@pytest.mark.parametrize("series_id", LIBRARY)
def test_catalogs(series_id, tmp_path):
    text = (CATALOGS / f"{series_id}.toml").read_text("utf-8")
    methods = [method.id for method in METHODS.values() if method.model.kind in LIBRARY[series_id].kinds]
    turn = random.Random(series_id)

    def use(data):
        (tmp_path / "own.toml").write_bytes(data)
        library = kvreport.load_catalogs(tmp_path)
        (own,) = (series for series in library.values() if not library.is_bundled(series.id))
        describe(own)
        finite(kvreport.parse_case(one_loop(turn.choice(methods), catalog=f'"{own.id}"'), catalogs=library))

    outcomes(series_id, 30, lambda chance: saved(mutated(text, chance), chance), use)


def import_case(data):
    finite(kvreport.parse_case(import_loops(data, "table", LIBRARY).text))


def import_catalog(data):
    Document.parse(import_series(data, "table").text, "catalog.toml")


@pytest.mark.parametrize(("rows", "use"), [(TABLE, import_case), (SIZES, import_catalog)], ids=["loops", "sizes"])
def test_tables(rows, use):
    text = "\n".join(";".join(f'"{cell}"' for cell in row) for row in rows)
    outcomes("csv", 100, lambda chance: saved(mutated(text, chance), chance), use, whole_file=True)
    with zipfile.ZipFile(io.BytesIO(workbook(rows))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}

    def damaged_book(chance):
        spoilt = chance.choice([name for name in parts if name.startswith("xl/") and "theme" not in name])
        with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, mutated(part, chance) if name == spoilt else part)
        return output.getvalue()

    outcomes("xlsx", 60, damaged_book, use, whole_file=True)
