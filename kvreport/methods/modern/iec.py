"""A valve for a liquid, a gas or steam, by IEC 60534-2-1."""

from collections.abc import Iterator, Mapping
from typing import Any

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Paragraph
from kvreport.formula.expr import Var
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Diameter
from kvreport.methods.common.by_size import SizeWork
from kvreport.methods.common.choking import GasChoking, LiquidChoking, gas_passage
from kvreport.methods.common.gas import Gas
from kvreport.methods.common.gas_input import kappa_flaws, needs_state
from kvreport.methods.common.iec_laws import GasLaw, Law, LiquidLaw
from kvreport.methods.common.iec_work import bare_kv, iec_work
from kvreport.methods.common.outlet_pipe import PIPE_OUT
from kvreport.methods.common.reducers import PIPE_IN
from kvreport.methods.common.sources import IEC_60534
from kvreport.methods.common.throttling import Line, liquid_passage
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Selection
from kvreport.methods.method import Family, Method, Rival
from kvreport.methods.modern.fluid import HEADING, VISCOSITY, FluidLoop, FluidValve, Stream
from kvreport.nomenclature.values import Value


class IecLoop(FluidLoop):
    pipe_in: Diameter | None = about("внутренний диаметр трубопровода перед арматурой", '"80 мм"', None, scope="loop")

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        sized = "catalog" in raw or (isinstance(valve := raw.get("valve"), dict) and "dn" in valve)
        if raw.keys() & {"pipe_in", "pipe_out"} and not sized:
            yield Flaw(("valve",), "чтобы учесть переходы, нужен DN арматуры: задайте catalog или valve = { dn = 50 }")

    def other_phase_flaws(self) -> Iterator[Flaw]:
        if self.medium.state == "mixture":
            yield Flaw(("medium",), "метод iec не рассчитывает двухфазные смеси; для них подходит метод universal")
            return
        yield from super().other_phase_flaws()
        yield from kappa_flaws(self.medium, "чтобы учесть расширение газа,")
        if not needs_state(self.medium, self.flow):
            yield from self.inlet_flaws("чтобы учесть расширение газа,")


class IecValve(FluidValve[IecLoop]):
    def __init__(self, duty: Duty[IecLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        sheet.say(
            "Требуется определить пропускную способность регулирующей арматуры с учётом запирания потока, "
            "переходов к трубопроводу и режима течения."
        )
        captions = (str(PIPE_IN) if loop.pipe_in else None, str(PIPE_OUT) if loop.pipe_out else None)
        stream = Stream(sheet, figures, loop, KPA, Line(reducers=captions))
        self._pipe_in = sheet.given(PIPE_IN, loop.pipe_in) if loop.pipe_in else None
        self._pipe_out = Var(PIPE_OUT, loop.pipe_out.value, given=True) if loop.pipe_out else None
        fluid, pressures = stream.fluid, stream.pressures
        self._law: Law
        #: The volume flow at the inlet and the kinematic viscosity, if that is known.
        self._viscous: tuple[Var, Var] | None
        if isinstance(fluid, Gas):
            mass_flow, density, kappa = fluid.mass_flow, fluid.density, fluid.kappa
            assert kappa
            assert pressures.inlet
            self._law = GasLaw(mass_flow, density, GasChoking(kappa, pressures.inlet, pressures))
            viscosity = fluid.viscosity(VISCOSITY)
            self._viscous = (fluid.actual_flow, viscosity) if viscosity else None
        else:
            viscosity = fluid.viscosity()
            self._law = LiquidLaw(
                fluid.flow, fluid.density, pressures.drop, LiquidChoking(sheet, loop.medium, fluid, pressures)
            )
            self._viscous = (fluid.flow, viscosity) if viscosity else None
        super().__init__(duty, sheet, figures, stream)
        # No valve needs less than one that never chokes early and has no reducers, unless an expander helps it.
        self.estimate = self.margin.value * bare_kv(self._law, 1.0)
        if not (self._pipe_in or self._pipe_out):
            self.floor = self.estimate * (1 - loop.margin_tolerance)

    def work(self, sheet: Worksheet, valve: Valve) -> SizeWork:
        return iec_work(sheet, self._law, valve, self.margin, self._viscous, (self._pipe_in, self._pipe_out))

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        lead = "Коэффициенты арматуры и режим течения зависят от типоразмера."
        work = self.write_work(selection, self.stream.pressures.drop, lead)
        choked = work.limits.choked if work else None
        passage = gas_passage(choked) if choked and isinstance(self.stream.fluid, Gas) else liquid_passage(choked)
        self.write_performance(self.described(selection), work, passage)


METHOD = Method(
    "iec",
    "Регулирующая арматура по IEC 60534",
    IecLoop,
    IecValve,
    (
        Paragraph("Арматура рассчитана по уравнениям IEC 60534-2-1.", IEC_60534.at()),
        Paragraph(
            "В IEC 60534-2-1 давления выражены в килопаскалях и берутся абсолютными, а пропускная способность отнесена "
            "к перепаду 1\u00a0бар. Уравнения стандарта взяты по открытой библиотеке fluids и опубликованным примерам, "
            "поэтому номера его пунктов не приводятся."
        ),
    ),
    {
        "tag": '"РК-1"',
        "catalog": '"generic-single-seat"',
        "valve": "{ fl = 0.9, fd = 0.46 }",
        "flow": '"60 м³/ч"',
        "temperature": '"90 °C"',
        "p_in": '"680 кПа абс."',
        "p_out": '"420 кПа абс."',
        "pipe_in": '"100 мм"',
        "pipe_out": '"100 мм"',
    },
    Family(HEADING, "IEC 60534-2-1"),
    rivals=(Rival(Value.KV_BY_IEC, ("liquid", "gas", "steam")),),
    reads=("rangeability", "rotation", "gas_viscosity"),
)
