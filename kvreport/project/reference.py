"""The reference of keys, docs/keys.md, written from the same models that read the files."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from kvreport.catalog.model import Series
from kvreport.catalog.traits import Traits
from kvreport.formula.units import Dimension
from kvreport.inputs.fields import InputModel
from kvreport.inputs.shapes import Key, Shape, keys_of
from kvreport.inputs.spellings import SPELLINGS, units_of
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.registry import METHODS
from kvreport.network.conditions import Network
from kvreport.project.details import Details
from kvreport.project.layers import ModeHead, not_defaults, not_in_modes
from kvreport.project.plant_reading import plant_keys

COMMAND = "kvreport schema --markdown -o docs/keys.md"

_INTRO = f"""\
# Keys

Every key of a case and of a catalog. The page is generated from the input models by `{COMMAND}`;
a test fails when it is stale. Meanings are in Russian, as messages and editors show them.
[input.md](input.md) says how values are typed.

A key in **bold** is always required. Others may be required in some combinations, such as `flow` or `heat_load`;
the message then names what is missing.
A case holds `format = 1`, `[project]`, `[defaults]`, `[network]`, and a `[[loop]]` for each valve.
"""
#: A key that this many methods describe alike is described once.
_SHARED_BY = 4
_FORMS = {"count": "integer", "share": "share or per cent", "flag": "`true` or `false`"}
_SIGNS = {"gt": ">", "ge": "≥", "lt": "<", "le": "≤"}
_PRESSURES = {"none": "pressure drop", "stated": "pressure, gauge or absolute", "absolute": "absolute pressure"}


def _name(dimension: Dimension) -> str:
    return dimension.name.lower().replace("_", " ")


def _code(names: Iterable[object]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


class _Page:
    """`nested` collects the tables that keys link to; each is described once, after its first use."""

    def __init__(self) -> None:
        self.nested: dict[type[InputModel], str] = {}
        self._described: set[type[InputModel]] = set()

    def value(self, shape: Shape, name: str) -> str:
        if measure := shape.measure:
            names = (_PRESSURES[measure.basis] if d is Dimension.PRESSURE else _name(d) for d in measure.dimensions)
            return " or ".join(names)
        if shape.model:
            if shape.model not in self.nested:
                twins = sum(title.split()[0] == name for title in self.nested.values())
                self.nested[shape.model] = f"{name} table {twins + 1}" if twins else f"{name} table"
            title = self.nested[shape.model]
            return f"{'name or ' if shape.short else ''}[table](#{title.replace(' ', '-')})"
        items = [self.value(item, name) for item in shape.items]
        match shape.form:
            case "choice":
                return _code(shape.choices)
            case "list":
                return f"{items[0]}; or a list" if shape.short else f"list: {items[0]}"
            case "map":
                return f"table of any keys: {items[0]}"
            case "row":
                return f"[{', '.join(items)}]"
        limits = [f"{sign} {shape.bounds[bound]:g}" for bound, sign in _SIGNS.items() if bound in shape.bounds]
        return f"{_FORMS.get(shape.form, shape.form)} {', '.join(limits)}".strip()

    def row(self, key: Key) -> str:
        name = f"**`{key.name}`**" if key.info.is_required() else f"`{key.name}`"
        default = str(key.default).lower() if isinstance(key.default, bool) else key.default
        value = self.value(key.shape, key.name) + ("" if default is None else f"; default `{default}`")
        return _row(name, value, key.description, f"`{key.example}`" if key.example else "")

    def table(self, keys: Iterable[Key]) -> list[str]:
        return ["", _row("Key", "Value", "Meaning", "Example"), "|---|---|---|---|", *map(self.row, keys)]

    def with_shared(self, keys: Iterable[Key], shared: Mapping[str, Key]) -> Iterator[str]:
        """Keys that are just as in the table of shared keys are only named."""
        listed = list(keys)
        same = [key.name for key in listed if key.name in shared and self.row(key) == self.row(shared[key.name])]
        yield from ("", f"[Shared keys](#shared-keys): {_code(same)}.") if same else ()
        yield from self.table(key for key in listed if key.name not in same)

    def nested_tables(self) -> Iterator[str]:
        while model := next((model for model in self.nested if model not in self._described), None):
            self._described.add(model)
            name, rest = self.nested[model].split(" ", 1)
            yield from ("", f"### `{name}` {rest}")
            if model.model_config.get("extra") == "allow":
                yield from ("", "Any other key names an option of the series; `kvreport catalog show` lists them.")
            yield from self.keys(model)

    def keys(self, model: type[InputModel]) -> list[str]:
        if not issubclass(model, Traits):
            return self.table(keys_of(model).values())
        own = (key for key in keys_of(model).values() if key.name not in Traits.model_fields)
        return ["", "These, and any of the [figures of a valve](#figures-of-a-valve).", *self.table(own)]


def _case(page: _Page) -> Iterator[str]:
    yield from ("## `[project]`", *page.table(keys_of(Details).values()), *page.nested_tables())
    yield from ("", "## `[defaults]`", "", f"Any key of any method, except {_code(not_defaults())}.")
    yield from ("", "## `[network]`", "", "The technical conditions, for loops with a `system`.")
    yield from (*page.keys(Network), *page.nested_tables())
    common = keys_of(ValveLoop)
    yield from (
        "",
        "## `[[loop]]`",
        "",
        "Every method takes the first three keys, and one that selects a valve takes them all.",
        *page.table(common.values()),
    )
    yield from ("", "## `[[loop.mode]]`", "", f"These, and any key of the loop except {_code(not_in_modes())}.")
    yield from page.table(keys_of(ModeHead).values())
    yield from ("", "## Methods", "", _row("`method`", "Title", "Kind of valve"), "|---|---|---|")
    yield from (
        _row(f"[`{m.id}`](#{m.id})", m.title, f"`{m.model.kind}`" if m.model.kind else "") for m in METHODS.values()
    )
    own = {
        method.id: [
            key
            for name, key in {**keys_of(method.model), **plant_keys(method)}.items()
            if name not in common or key.description != common[name].description
        ]
        for method in METHODS.values()
    }
    by_row = {page.row(key): key for keys in own.values() for key in keys}
    shared: dict[str, Key] = {}
    for row, count in Counter(page.row(key) for keys in own.values() for key in keys).most_common():
        if count >= _SHARED_BY:
            shared.setdefault(by_row[row].name, by_row[row])
    yield from ("", "### Shared keys", "", "Each method lists those that it takes.", *page.table(shared.values()))
    for name, keys in own.items():
        yield from ("", f"### `{name}`", *page.with_shared(keys, shared))
    yield from ("", "## Tables inside a loop", *page.nested_tables())


def _units() -> Iterator[str]:
    yield from ("", "## Units", "", _row("Quantity", "Unit", "In the first unit", "Also typed as"), "|---|---|---|---|")
    for dimension in Dimension:
        units = units_of((dimension,))
        for unit in units if dimension is not Dimension.NONE else ():
            size = f"{unit.factor / units[0].factor:.7g}" + (f", {unit.offset:+g}" if unit.offset else "")
            yield _row(_name(dimension) if unit is units[0] else "", unit.label, size, _code(SPELLINGS[unit].split()))


def key_reference() -> str:
    page = _Page()
    lines = [_INTRO, *_case(page), "", "## Catalog file", *page.keys(Series), *page.nested_tables()]
    lines += ["", "## Figures of a valve", *page.table(keys_of(Traits).values())]
    return "\n".join([*lines, *_units()]) + "\n"
