"""What the brief form keeps of a worksheet, by the keys of the values. A new method needs nothing more."""

from kvreport.nomenclature.values import Value

#: A formula that gives one of these is always printed.
DECIDING = frozenset(
    {
        *(Value.DP_VALVE, Value.SETPOINT, Value.P_START, Value.KV, Value.KV_REQUIRED, Value.DP_CAVITATION),
        *(Value.ORIFICE_BORE, Value.ORIFICE_BORE_EQUIPMENT, Value.ORIFICE_BORE_LINE, Value.ORIFICE_BORE_BYPASS),
    }
)
#: A formula that gives one of these is printed if a printed one uses its result.
FEEDING = frozenset(
    {
        *(Value.FLOW, Value.MASS_FLOW, Value.NORMAL_FLOW, Value.VALVE_FLOW, Value.BYPASS_FLOW),
        *(Value.DP_AVAILABLE, Value.DP_ACTUAL, Value.DP_CHOKED, Value.PSI, Value.Y),
        *(Value.DP_ORIFICE, Value.DP_ORIFICE_EQUIPMENT, Value.DP_ORIFICE_LINE, Value.DP_ORIFICE_BYPASS),
    }
)
#: The rows of the table of results, ahead of the checks.
RESULTS = (
    *(Value.NORMAL_FLOW, Value.MASS_FLOW, Value.FLOW, Value.SETPOINT, Value.DP_VALVE, Value.DP_ACTUAL),
    *(Value.DP_ORIFICE, Value.ORIFICE_BORE, Value.KV, Value.KV_REQUIRED, Value.OPENING, Value.VELOCITY),
    *(Value.TEMPERATURE_OUT, Value.NOISE),
)
