"""The full form of a loop: its result first, and then every part of its worksheet."""

from collections.abc import Iterator

from kvreport.formula.blocks import Block, Part, Step
from kvreport.formula.text import REF
from kvreport.nomenclature.values import Value
from kvreport.project.result import LoopResult
from kvreport.render.content import tables
from kvreport.render.content.deciding import told_in_full
from kvreport.render.content.head import head_of

#: In the order of the note.
PARTS = (Part.CONCLUSION, *(part for part in Part if part is not Part.CONCLUSION))

#: What a checker needs to redo the other modes.
_BY_MODE = (
    *(Value.MASS_FLOW, Value.NORMAL_FLOW, Value.FLOW, Value.DENSITY, Value.P_START, Value.P_IN),
    *(Value.VAPOR_PRESSURE, Value.SETPOINT, Value.DP_VALVE, Value.DP_ACTUAL, Value.DP_CLOSING, Value.DP_ORIFICE),
    *(Value.ORIFICE_BORE, Value.KV, Value.KV_REQUIRED, Value.KV_ACTUAL, Value.OPENING, Value.DP_OPEN),
    *(Value.AUTHORITY, Value.CONTROL_RATIO, Value.VELOCITY, Value.DP_CAVITATION, Value.DP_CHOKED),
    *(Value.TEMPERATURE_OUT, Value.P_MIDDLE, Value.PIPE_OUT_DN, Value.NOISE),
)


def _inputs(loop: LoopResult) -> Iterator[Block]:
    if tables.has_modes(loop):
        lead = f"Исходные данные приведены в таблице {REF}."
        yield from tables.tables_by_mode(loop, lead, "Исходные данные", tables.input_rows(loop))
    elif loop.sheet.inputs:
        yield tables.inputs_table(loop.sheet)


def _checks(loop: LoopResult, cite: tables.Cite) -> Iterator[Block]:
    if tables.has_modes(loop):
        printed = {block.result.term.symbol for block in loop.sheet.blocks() if isinstance(block, Step)}
        rows = [*tables.result_rows(loop, _BY_MODE, printed), *tables.check_rows(loop, loop.checks, cite)]
        lead = f"Результаты расчёта и проверок во всех режимах приведены в таблице {REF}."
        yield from tables.tables_by_mode(loop, lead, "Результаты и проверки по режимам", rows)
    elif loop.checks:
        yield tables.checks_table(loop.sheet, cite)


def full_parts(loop: LoopResult, cite: tables.Cite) -> Iterator[tuple[Part, list[Block]]]:
    """The parts that hold something. They come one at a time, so that sources are numbered as they are met."""
    lines = list(told_in_full(loop))
    for part in PARTS:
        content = [line.block for line in lines if line.part is part]
        if part is Part.CONCLUSION:
            content = head_of(loop)
        if part is Part.INPUTS:
            content[:0] = _inputs(loop)
        if part is Part.CHECKS:
            content[:0] = _checks(loop, cite)
        if content:
            yield part, content
