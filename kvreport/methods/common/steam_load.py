"""A steam flow that is given by the heat load of its consumer."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA, Dimension, Quantity, Unit
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics.steam import latent_heat
from kvreport.inputs.problems import Flaw
from kvreport.methods.common.glossary import HEAT_LOAD
from kvreport.methods.common.medium import Medium
from kvreport.methods.common.sources import IF97

_LATENT_HEAT = Term(Symbol("r"), "удельная теплота конденсации", Unit("кДж/кг", Dimension.NONE))


@dataclass(frozen=True)
class SteamLoad:
    heat_load: Quantity
    #: kPa absolute, at which the steam condenses.
    pressure: float

    def write(self, sheet: Worksheet, term: Term) -> Var:
        """The mass flow. Superheat and the cooling of the condensate are left out, which errs on the large side."""
        load = sheet.given(HEAT_LOAD, self.heat_load)
        lead = (
            f"Пар конденсируется у потребителя при абсолютном давлении {KPA.show(self.pressure)}. Перегрев пара "
            "и охлаждение конденсата в запас не учитывают; удельная теплота конденсации составляет"
        )
        heat = sheet.introduce(lead, Var(_LATENT_HEAT, latent_heat(self.pressure)), IF97.at())
        return sheet.step("Расход пара определяют по тепловой нагрузке по формуле", term, 3600 * load / heat)


def gas_flow(flow: Quantity | None, heat_load: Quantity | None, pressure: float | None) -> Quantity | SteamLoad:
    """Whichever of the two a valid loop gives. `pressure` is behind the valve."""
    if flow:
        return flow
    assert heat_load
    assert pressure
    return SteamLoad(heat_load, pressure)


def names_steam(raw: Mapping[str, Any]) -> bool:
    """Whether a loop's table, not yet validated, has steam for its medium."""
    medium = raw.get("medium")
    name = medium.get("name") if isinstance(medium, dict) else medium
    return isinstance(name, str) and Medium.model_construct(name=" ".join(name.split())).is_steam


def load_flaws(medium: Medium, flow_min: Quantity | None, has_pressure: bool) -> Iterator[Flaw]:
    """For a loop that gives `heat_load` and whose medium is no liquid."""
    if not medium.is_steam:
        yield Flaw(("heat_load",), "тепловой нагрузкой задают расход только жидкости или водяного пара; задайте flow")
    elif not has_pressure:
        yield Flaw(("p_out",), "чтобы найти расход пара по тепловой нагрузке, нужно давление за арматурой: p_out")
    elif flow_min and flow_min.unit.dimension is not Dimension.MASS_FLOW:
        yield Flaw(("flow_min",), 'при заданной тепловой нагрузке flow_min задают массовым расходом: "200 кг/ч"')
