"""The examples in the pages on cases and catalogs work as printed."""

import re

import pytest

from tests.support.cases import ROOT, calculated, one_loop
from tests.support.series import with_series


def examples(page):
    return re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL)


def test_the_examples_of_the_case_format_make_one_case():
    loops = calculated("\n".join(examples("cases.md"))).loops
    assert [(loop.tag, loop.kvs is not None, loop.mode) for loop in loops] == [
        ("РК-1", True, None),
        ("РК-2", True, "Лето"),
        ("РПД-1", True, "Лето"),
    ]


def test_the_example_of_a_catalog(tmp_path):
    (tmp_path / "example.toml").write_text(*examples("catalogs.md"), "utf-8")
    loop = with_series(tmp_path, examples("cases.md")[0].replace("teplosila-trv", "my-series"))
    assert (loop.designation, loop.valve.actuator.name) == ("КР-25-10/G", "ЭП-1")


def test_the_example_of_a_selection():
    keys = {"catalog": '"teplosila-rdt"', "losses": '{ system = "150 кПа" }', "losses_outside": "{}"}
    [loop] = calculated(one_loop("dp-regulator", flow='"6 м³/ч"', dp_available='"400 кПа"', **keys)).loops
    assert f"The result is {loop.designation}." in (ROOT / "docs/catalogs.md").read_text("utf-8")


def _circuit(tag, flow, modes=""):
    keys = {"flow": f'"{flow} м³/ч"', "flow_min": None, "losses": None, "catalog": None}
    return one_loop("two-way", tag=f'"{tag}"', mode=f"[{modes}]" if modes else None, **keys)


@pytest.mark.parametrize(
    ("own", "first", "flows"),
    [
        ({}, "", {"Зима": 10, "Лето": 13}),
        ({}, '{ name = "Лето", off = true }', {"Зима": 10, "Лето": 7}),
        ({"mode": '[{ name = "Зима" }]'}, "", {"Зима": 10, "Лето": 13}),
        (
            {
                "dp_available": None,
                "mode": '[{ name = "День", dp_available = "3 бар" }, { name = "Ночь", dp_available = "4 бар" }]',
            },
            "",
            {"День": 10, "Ночь": 10, "Лето + День": 13, "Лето + Ночь": 13},
        ),
    ],
)
def test_the_table_of_linked_modes(own, first, flows):
    regulator = one_loop("dp-regulator", flow=None, losses=None, serves='["РК-1", "РК-2"]', **own)
    second = _circuit("РК-2", 4, '{ name = "Зима" }, { name = "Лето", flow = "7 м³/ч" }')
    loop = calculated(regulator + _circuit("РК-1", 6, first) + second).loops[0]
    assert {mode.name: mode.values["flow"] for mode in loop.modes} == flows
