"""A self-acting regulator of the inlet pressure («до себя»), sized as ВГТУ §1 sizes one of the outlet pressure."""

from typing import ClassVar

from kvreport.catalog.model import Kind
from kvreport.formula.blocks import Paragraph, Part
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Pressure
from kvreport.methods.common.glossary import FLOW
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.makers.gas_regulator import GasRegulator
from kvreport.methods.makers.pressure_regulator import PressureRegulator, PressureRegulatorLoop
from kvreport.methods.makers.requirement import Supply
from kvreport.methods.makers.schemes import pressure_scheme
from kvreport.methods.makers.sources import CONVENTIONS, FAMILY, VGTU
from kvreport.methods.method import Method
from kvreport.nomenclature.values import Value

SETPOINT = Term(Symbol("P", "1"), "давление перед регулятором (уставка)", KPA, Value.SETPOINT)
P_OUT = Term(Symbol("P", "2"), "давление за регулятором", KPA)


class BackPressureLoop(PressureRegulatorLoop):
    kind: ClassVar[Kind] = "back-pressure"

    p_in: Pressure = about("давление, которое нужно поддерживать перед регулятором", '"4,5 бар изб."')
    p_out: Pressure = about("давление за регулятором", '"3 бар изб."')


class BackPressure(PressureRegulator[BackPressureLoop]):
    def __init__(self, duty: Duty[BackPressureLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        supply = Supply(sheet, figures, loop, p_in=SETPOINT)
        assert supply.p_in
        p_out = sheet.given(P_OUT, loop.p_out, "gauge")

        sheet.begin(Part.TASK)
        sheet.say(
            "Требуется подобрать регулятор давления прямого действия «до себя» (регулятор подпора), который "
            f"поддерживает перед собой давление {SETPOINT} при более низком давлении {P_OUT} за ним."
        )
        sheet.add(pressure_scheme(loop.tag, str(SETPOINT), str(P_OUT), str(FLOW), holds_inlet=True))
        super().__init__(duty, sheet, figures, supply, p_out, supply.p_in)


def _requirement(duty: Duty[BackPressureLoop], sheet: Worksheet, figures: Figures) -> BackPressure | GasRegulator:
    if duty.loop.medium.state == "liquid":
        return BackPressure(duty, sheet, figures)
    return GasRegulator(duty, sheet, figures)


METHOD = Method(
    "back-pressure",
    "Регулятор давления «до себя»",
    BackPressureLoop,
    _requirement,
    (
        Paragraph(
            "Регуляторы давления «до себя» рассчитаны так же, как регуляторы «после себя», "
            "но уставкой служит давление на входе.",
            VGTU.at("раздел 1"),
        ),
        CONVENTIONS,
    ),
    {
        "tag": '"РДС-1"',
        "catalog": '"teplosila-rdt-s"',
        "flow": '"8 м³/ч"',
        "temperature": '"70 °C"',
        "p_in": '"4,5 бар изб."',
        "p_out": '"3 бар изб."',
    },
    FAMILY,
    reads=("setting", "gas_viscosity"),
)
