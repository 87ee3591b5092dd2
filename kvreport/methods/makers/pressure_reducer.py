"""A self-acting regulator of the outlet pressure («после себя»), by ВГТУ §1."""

from typing import ClassVar

from kvreport.catalog.model import Kind
from kvreport.formula.blocks import Paragraph, Part
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Pressure
from kvreport.methods.common.glossary import FLOW, P_IN_GAUGE
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.makers.gas_regulator import GasRegulator
from kvreport.methods.makers.pressure_regulator import PressureRegulator, PressureRegulatorLoop
from kvreport.methods.makers.requirement import Supply
from kvreport.methods.makers.schemes import pressure_scheme
from kvreport.methods.makers.sources import CONVENTIONS, FAMILY, VGTU
from kvreport.methods.method import Method
from kvreport.nomenclature.values import Value

SETPOINT = Term(Symbol("P", "2"), "давление за регулятором (уставка)", KPA, Value.SETPOINT)


class PressureReducerLoop(PressureRegulatorLoop):
    kind: ClassVar[Kind] = "pressure-reducer"

    p_out: Pressure = about("давление, которое нужно поддерживать за регулятором", '"6 бар изб."')


class PressureReducer(PressureRegulator[PressureReducerLoop]):
    def __init__(self, duty: Duty[PressureReducerLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        supply = Supply(sheet, figures, loop)
        setpoint = sheet.given(SETPOINT, loop.p_out, "gauge")

        sheet.begin(Part.TASK)
        sheet.say(
            "Требуется подобрать регулятор давления прямого действия «после себя», который снижает давление "
            f"с {P_IN_GAUGE} до {SETPOINT} и поддерживает его при изменении расхода."
        )
        sheet.add(pressure_scheme(loop.tag, str(P_IN_GAUGE), str(SETPOINT), str(FLOW), holds_inlet=False))
        super().__init__(duty, sheet, figures, supply, setpoint, setpoint)


def _requirement(duty: Duty[PressureReducerLoop], sheet: Worksheet, figures: Figures) -> PressureReducer | GasRegulator:
    if duty.loop.medium.state == "liquid":
        return PressureReducer(duty, sheet, figures)
    return GasRegulator(duty, sheet, figures)


METHOD = Method(
    "pressure-reducer",
    "Регулятор давления «после себя»",
    PressureReducerLoop,
    _requirement,
    (
        Paragraph("Регуляторы давления «после себя» рассчитаны по методическому указанию.", VGTU.at("раздел 1")),
        CONVENTIONS,
    ),
    {
        "tag": '"РД-1"',
        "catalog": '"ldm-rd103"',
        "flow": '"10 м³/ч"',
        "temperature": '"10 °C"',
        "p_in": '"9 бар изб."',
        "p_out": '"6 бар изб."',
    },
    FAMILY,
    reads=("setting", "gas_viscosity"),
)
