"""One source is one entry, and a caveat on a catalog is said once."""

import pytest

from kvreport.formula.text import plain
from kvreport.render.outline import outline
from tests.support.cases import EXPLICIT_MODES, ROOT, calculated, one_loop


def texts(*sections):
    return [plain(item.text) for section in sections for item in section.items if item.kind == "prose"]


@pytest.mark.parametrize(
    ("path", "marks"),
    [
        (EXPLICIT_MODES, ["TeplosilaWeb", "Арматура трубопроводных систем"]),
        (ROOT / "cases/published/santekhproekt.toml", ["регулирующих органов"]),
        (ROOT / "cases/published/gost.toml", ["16443-70", "Общепринятый ряд"]),
    ],
    ids=["makers", "santekhproekt", "gost"],
)
def test_a_publication_that_methods_and_series_share_is_listed_once(path, marks):
    entries = texts(outline(calculated(path.read_text("utf-8"))).sources)
    assert [sum(mark in entry for entry in entries) for mark in marks] == [1] * len(marks)


def test_the_caveat_on_three_series_is_said_once_with_their_edition():
    note = outline(calculated(EXPLICIT_MODES.read_text("utf-8")))
    [said] = [text for text in texts(*note.sections) if "не из печатного каталога" in text]
    assert said.startswith("Серии RDT (Теплосила), TRV (Теплосила), RDT-S (Теплосила), редакция: июль 2026 г.")


def test_the_national_standard_has_its_title():
    entries = texts(outline(calculated(one_loop("universal"))).sources)
    assert any("ГОСТ Р 55508-2013. Арматура трубопроводная. Методика экспериментального" in text for text in entries)


def test_a_typical_valve_is_named_without_repeats():
    case = one_loop("gost-gas", catalog='"generic-butterfly"', select=None)
    verdict, particulars = texts(outline(calculated(case)).loops[0])[:2]
    assert verdict.startswith("К установке принята поворотная заслонка, DN ")
    assert "DN" not in particulars
    assert "Kvs" not in particulars
