import copy
import random

import pytest
import tomli

from kvreport import starter_case
from kvreport.inputs.locations import comments
from kvreport.web.editing import Edit, EditError, edited
from tests.support.cases import EXPLICIT_MODES

CASE = """\
# шапка
format = 1

# отопление
[[loop]]
tag = "A"   # позиция
flow = "6 м³/ч"  # по заданию ОВ
losses = { filter = "10 кПа", pipes = "5 кПа" }
# temperature = "70 °C"

[[loop.mode]]
name = "Лето"

# вентиляция
[[loop]]
tag = 'B # не примечание'
losses.filter = "1 кПа"
catalog = [
  "one",  # основная
  "two",
]

[loop.valve]
# со склада
kvs = 6.3
"""
FIRST = CASE[CASE.index("# отопление") : CASE.index("# вентиляция")]
SECOND = CASE[CASE.index("# вентиляция") :]


def after(text, *edits):
    for action, path, *value in edits:
        text = edited(text, Edit(action=action, path=path, value=value[0] if value else None))
    return text


@pytest.mark.parametrize(
    ("edit", "old", "new"),
    [
        (("set", ("loop", 0, "tag"), 'Б "1"\\'), '"A"   #', '"Б \\"1\\"\\\\"   #'),
        (("set", ("loop", 0, "losses", "pipes"), "7 кПа"), '"5 кПа"', '"7 кПа"'),
        (("set", ("loop", 0, "losses", "грязевик"), "2 кПа"), '"5 кПа" }', '"5 кПа", "грязевик" = "2 кПа" }'),
        (("set", ("loop", 0, "select", "dn"), [25, 32]), '"5 кПа" }\n', '"5 кПа" }\nselect = { dn = [25, 32] }\n'),
        (("set", ("loop", 0, "temperature"), "95 °C"), "# temperature", 'temperature = "95 °C"\n# temperature'),
        (("set", ("loop", 0, "mode", 0, "off"), True), '"Лето"\n', '"Лето"\noff = true\n'),
        (("set", ("loop", 0, "mode", 1), {"name": "Зима"}), '"Лето"\n', '"Лето"\n\n[[loop.mode]]\nname = "Зима"\n'),
        (("set", ("loop", 1, "mode", 0), {"name": "Зима"}), "6.3\n", '6.3\n\n[[loop.mode]]\nname = "Зима"\n'),
        (("set", ("loop", 1, "losses", "pipes"), "2 кПа"), '"two",\n]\n', '"two",\n]\nlosses.pipes = "2 кПа"\n'),
        (("set", ("loop", 1, "valve", "dn"), 25), "6.3\n", "6.3\ndn = 25\n"),
        (("set", ("loop", 2), {"tag": "C"}), "6.3\n", '6.3\n\n[[loop]]\ntag = "C"\n'),
        (("set", ("project", "name"), "ИТП"), "# отопление", '[project]\nname = "ИТП"\n\n# отопление'),
        (("write", ("loop", 1, "valve", "kvs"), "[[0, 1.5]]"), "6.3", "[[0, 1.5]]"),
        (("write", ("loop", 1, "valve", "kvs"), "1\nevil = 2"), "6.3", '"1\\nevil = 2"'),
        (("remove", ("loop", 0, "losses", "filter")), 'filter = "10 кПа", ', ""),
        (("remove", ("loop", 0, "losses", "pipes")), ', pipes = "5 кПа"', ""),
        (("remove", ("loop", 0, "flow")), 'flow = "6 м³/ч"', "# flow ="),
        (("remove", ("loop", 1, "losses")), 'losses.filter = "1 кПа"\n', ""),
        (("remove", ("loop", 0, "mode")), '[[loop.mode]]\nname = "Лето"\n\n', ""),
        (("remove", ("loop", 0, "absent")), "", ""),
        (("remove", ("loop", 0)), FIRST, ""),
        (("remove", ("loop", 1)), "\n" + SECOND, ""),
        (("copy", ("loop", 0)), FIRST, FIRST * 2),
        (("lower", ("loop", 0)), FIRST + SECOND, f"{SECOND}\n{FIRST[:-1]}"),
    ],
)
def test_an_edit_changes_nothing_else(edit, old, new):
    assert CASE.count(old) == 1 or not old
    assert after(CASE, edit) == CASE.replace(old, new)


def test_a_field_that_is_cleared_and_filled_again_gets_its_remark_back():
    path = ("loop", 0, "flow")
    assert after(CASE, ("remove", path), ("set", path, "7 т/ч")) == CASE.replace("6 м³/ч", "7 т/ч")


def test_comments_outlive_the_value_or_table_that_held_them():
    text = after(CASE, ("set", ("loop", 1, "catalog"), "three"), ("remove", ("loop", 1, "valve")))
    assert text.endswith('# основная\ncatalog = "three"\n# со склада\n')


def test_a_case_grows_from_nothing():
    text = after("", ("set", ("loop", 0), {"tag": "A"}), ("set", ("defaults", "margin"), 1.2))
    assert text == '[defaults]\nmargin = 1.2\n\n[[loop]]\ntag = "A"\n'


@pytest.mark.parametrize(
    "edit",
    [
        ("set", (), 1),
        ("set", ("loop", 5, "tag"), "x"),
        ("set", ("loop", -1, "tag"), "x"),
        ("set", ("loop", 0, "tag", "inner"), "x"),
        ("set", ("loop", 0, "tag"), None),
        ("lower", ("loop", 1)),
        ("copy", ("format",)),
    ],
)
def test_an_edit_that_does_not_fit_is_refused(edit):
    with pytest.raises(EditError):
        after(CASE, edit)


INLINE = """\
project.name = '''две
строки # текст''' # хвост
project.date = 2026-12-21 10:00:00
loop = [
  { tag = "A", mode = [{ name = "Лето" }], "a.b" = { 'c]' = nan } },
  { tag = "B", losses.filter = "1 кПа", losses.pipes = "2 кПа" }
]
[ defaults . "losses" ]  # таблица без своей родительской
filter = "1 кПа\""""


def tables_in(value, path=()):
    if isinstance(value, dict):
        yield path, value
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from tables_in(item, (*path, key))


def random_edit(data, chance):
    """An edit such as the forms make; it is made to `data` here."""
    path, table = chance.choice(list(tables_in(data))[1:])
    if isinstance(path[-1], int) and chance.random() < 0.2:
        items = dict(tables_in(data))[path[:-2]][path[-2]]
        if path[-1] + 1 < len(items) and chance.random() < 0.5:
            items.insert(path[-1] + 1, items.pop(path[-1]))
            return "lower", path
        items.insert(path[-1], copy.deepcopy(table))
        return "copy", path
    key = chance.choice([*(key for key in table if key != "mode"), "new", "своё название", "temperature"])
    if key in table and len(table) > 1 and chance.random() < 0.4:
        del table[key]
        return "remove", (*path, key)
    table[key] = chance.choice(["# =]", 1.5, True, ["a", "b"], {"name": "масло", "плотность": "1"}])
    return "set", (*path, key), copy.deepcopy(table[key])


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("source", ["case", "inline", "starter", "substation"])
def test_any_run_of_edits_gives_the_intended_data_and_loses_no_comment(source, seed):
    text = {
        "case": CASE,
        "inline": INLINE.replace("nan", "1e3"),
        "starter": starter_case(["dp-regulator", "two-way"]),
        "substation": EXPLICIT_MODES.read_text("utf-8"),
    }[source]
    chance, data, remarks = random.Random(seed), tomli.loads(text), comments(text)
    for _ in range(40):
        text = after(text, random_edit(data, chance))
        assert tomli.loads(text) == data
    assert [remark for remark in remarks if remark not in text] == []


def test_a_value_that_equals_nothing_does_not_block_edits():
    assert after(INLINE, ("set", ("loop", 1, "tag"), "C")) == INLINE.replace('"B"', '"C"') + "\n"
