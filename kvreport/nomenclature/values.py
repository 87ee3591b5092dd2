"""The keys of a result's `values`."""

from enum import StrEnum
from typing import Self


class Value(StrEnum):
    """The key, its unit in the JSON, and its meaning. Pressures are absolute unless the meaning says otherwise."""

    unit: str
    meaning: str

    def __new__(cls, key: str, unit: str, meaning: str) -> Self:
        member = str.__new__(cls, key)
        member._value_, member.unit, member.meaning = key, unit, meaning
        return member

    # The duty.
    FLOW = "flow", "m³/h", "Design flow of a liquid"
    FLOW_MIN = "flow_min", "m³/h", "Least flow of a liquid"
    MASS_FLOW = "mass_flow", "kg/h", "Design mass flow"
    MASS_FLOW_MIN = "mass_flow_min", "kg/h", "Least mass flow of a loop with a `system`"
    NORMAL_FLOW = "normal_flow", "m³/h", "Gas flow at 0 °C and 101.325 kPa"
    ACTUAL_FLOW = "actual_flow", "m³/h", "Gas flow at inlet conditions"
    HEAT_LOAD = "heat_load", "kW", "Heat load"
    TEMPERATURE = (
        "temperature",
        "°C",
        "Temperature at the inlet, where the loop states it or the valve is in the return",
    )
    DENSITY = "density", "kg/m³", "Density at the inlet"
    NORMAL_DENSITY = "normal_density", "kg/m³", "Gas density at 0 °C and 101.325 kPa"
    VISCOSITY = "viscosity", "mm²/s", "Kinematic viscosity"
    VAPOR_PRESSURE = "vapor_pressure", "kPa", "Vapour pressure at the inlet temperature"
    HEAT_CAPACITY_RATIO = "heat_capacity_ratio", "", "Isentropic exponent κ"
    COMPRESSIBILITY = "compressibility", "", "Compressibility factor of a gas"

    # Pressures and drops.
    P_IN = "p_in", "kPa", "Pressure at the valve's inlet"
    P_OUT = "p_out", "kPa", "Pressure at the valve's outlet"
    P_START = "p_start", "kPa", "Pressure at the start of the line; in `gost-design`, what the source must give"
    P_END = "p_end", "kPa", "Pressure at the end of the line"
    DP_AVAILABLE = "dp_available", "kPa", "Drop across the valve and the rest of its circuit"
    DP_LOSSES = "dp_losses", "kPa", "Losses of the circuit without the valve"
    DP_VALVE = "dp_valve", "kPa", "Drop that the valve is sized on"
    DP_ACTUAL = "dp_actual", "kPa", "Drop that the valve really takes"
    DP_VALVE_MIN = "dp_valve_min", "kPa", "Drop across the valve at the least flow"
    DP_CLOSING = "dp_closing", "kPa", "Largest working drop, as the valve nears its seat"
    DP_SHUTOFF = "dp_shutoff", "kPa", "Drop across the shut valve; of a loop with modes, the largest"
    DP_OPEN = "dp_open", "kPa", "Loss in the fully open valve at the design flow"
    SETPOINT = "setpoint", "kPa", "A regulator's setting: a drop, or a gauge pressure"

    # Linked loops.
    DP_CIRCUIT = "dp_circuit", "kPa", "Drop that a regulator's neediest circuit requires"
    DP_CIRCUIT_HELD = "dp_circuit_held", "kPa", "Drop that a regulator leaves across its circuits"
    P_CIRCUIT_END = "p_circuit_end", "kPa", "Pressure where a regulator's circuits end"
    P_CIRCUIT_MAX = "p_circuit_max", "kPa", "Highest pressure that reaches a regulator's circuits"
    DP_HELD = "dp_held", "kPa", "Drop that a served circuit gets"
    DP_EXCESS = "dp_excess", "kPa", "What a served circuit gets beyond its need"

    # A substation with `[network]`.
    PUMP_FLOW_LINE = "pump_flow_line", "kg/h", "Flow of a mixing pump in the system's supply or return"
    PUMP_FLOW_BRIDGE = "pump_flow_bridge", "kg/h", "Flow of a mixing pump in the bridge"
    NETWORK_FLOW = "network_flow", "kg/h", "What a three-way valve takes from the network"

    # Capacity.
    KV = "kv", "m³/h", "Kv that the duty needs, before the margin"
    KV_REQUIRED = "kv_required", "m³/h", "What Kvs must reach"
    KV_ACTUAL = "kv_actual", "m³/h", "Kv at `dp_actual`"
    KV_MIN = "kv_min", "m³/h", "Kv at the least flow"
    KV_TURBULENT = "kv_turbulent", "m³/h", "Kv before the correction for non-turbulent flow"
    KV_FORMULA_14 = "kv_formula_14", "m³/h", "Kv of steam by formula 14 of ГОСТ 16443-70, as printed"
    KV_55508 = "kv_55508", "m³/h", "Kv by ГОСТ Р 55508-2013"
    MARGIN_ACTUAL = "margin_actual", "", "Kvs over `kv`"

    # What the supplier must confirm where a catalog lacks the figure; with modes, the largest of them.
    Z_REQUIRED = "z_required", "", "Least cavitation coefficient Z"
    PN_REQUIRED = "pn_required", "", "Least standard PN that bears the pressure at the working temperature"
    P_REQUIRED = "p_required", "kPa", "Gauge pressure that a hot body must bear, where its PN does not settle it"
    T_REQUIRED = "t_max_required", "°C", "Temperature that the valve must stand"
    DP_MAX_REQUIRED = "dp_max_required", "kPa", "Drop that the valve must close against"
    RANGEABILITY_REQUIRED = "rangeability_required", "", "Least rangeability"
    SETTING_REQUIRED = "setting_required", "kPa", "Setpoint that the spring must cover"
    FL_REQUIRED = "fl_required", "", "Least FL, where a typical one was taken"
    XT_REQUIRED = "xt_required", "", "Least xT, where a typical one was taken"

    # Cavitation, choking and viscosity.
    DP_CAVITATION = (
        "dp_cavitation",
        "kPa",
        'Drop at which cavitation starts; with `cavitation = "allow"`, at which the flow chokes',
    )
    DP_CAVITATION_PART_LOAD = "dp_cavitation_part_load", "kPa", "`dp_cavitation` at the least flow"
    Z_REQUIRED_PART_LOAD = "z_required_part_load", "", "The Z that a valve without one needs at part load"
    DP_CHOKED = "dp_choked", "kPa", "Drop at which the flow chokes"
    P_IN_RETURN = "p_in_return", "kPa", "Inlet pressure that a cavitating regulator would have in the return"
    DP_CAVITATION_RETURN = "dp_cavitation_return", "kPa", "Its `dp_cavitation` there"
    ZETA = "zeta", "", "Resistance coefficient of the open valve"
    KC = "kc", "", "Cavitation coefficient Kc"
    KC_MAX = "kc_max", "", "Kc at the choked flow"
    REYNOLDS = "reynolds", "", "Reynolds number in the port; in `gost-design`, in the pipe at the least flow"
    PSI = "psi", "", "Viscosity factor ψ"
    REYNOLDS_VALVE = "reynolds_valve", "", "Valve Reynolds number of IEC 60534-2-1"
    FR = "fr", "", "Reynolds number factor FR"
    FF = "ff", "", "Liquid critical pressure ratio factor FF"
    FP = "fp", "", "Piping geometry factor FP"
    FLP = "flp", "", "FL with reducers"
    XTP = "xtp", "", "xT with reducers"
    X = "x", "", "Drop over inlet pressure, at most the choking ratio"
    Y = "y", "", "Expansion factor Y"
    B = "b", "", "Expansion factor B of an isentropic nozzle"

    # The chosen valve at work.
    VELOCITY = "velocity", "m/s", "Velocity in the valve's port; for a gas, at the inlet"
    VELOCITY_OUT = "velocity_out", "m/s", "Velocity of a gas at the outlet"
    MACH = "mach", "", "Mach number of a gas in the outlet port"
    TEMPERATURE_OUT = "temperature_out", "°C", "Temperature of steam behind the valve"
    SUPERHEAT_OUT = "superheat_out", "K", "Its superheat, unless it is wet"
    DRYNESS_OUT = "dryness_out", "", "Its dryness, if it is wet"
    DENSITY_OUT = "density_out", "kg/m³", "Density of a gas or steam behind the valve"
    VELOCITY_PIPE = "velocity_pipe", "m/s", "Its velocity in the stated pipe"
    PIPE_OUT_REQUIRED = "pipe_out_required", "mm", "The bore that it needs behind the valve"
    PIPE_OUT_DN = "pipe_out_dn", "mm", "The DN proposed for that pipe"
    P_MIDDLE = "p_middle", "kPa", "Pressure between the two stages proposed for a choked gas"
    NOISE = "noise", "dB(A)", "Sound level 1 m from the outlet pipe"
    AUTHORITY = "authority", "", "`dp_open` over the circuit's drop"
    CONTROL_RATIO = "control_ratio", "", "Kvs over `kv_min`"
    TRAVEL = "travel", "", "Share of the travel at the design flow"
    TRAVEL_MAX = "travel_max", "", "The same as `travel`, in the ГОСТ and IEC methods"
    TRAVEL_MIN = "travel_min", "", "Share of the travel at the least flow"
    ANGLE_MAX = "angle_max", "degrees", "Disc angle at the design flow"
    ANGLE_MIN = "angle_min", "degrees", "Disc angle at the least flow"
    FLOW_OPEN = "flow_open", "m³/h", "Flow with the valve fully open; in `three-way`, with the bypass shut"
    KV_NETWORK = "kv_network", "m³/h", "Kv of the line without the valve"
    N = "n", "", "Kvs over the Kv of the line, or of the equipment's branch"
    N_CAVITATING = "n_cavitating", "", "`n` if cavitation were allowed"
    Q_MAX = "q_max", "", "Design flow over the flow of the open valve"
    Q_MIN = "q_min", "", "Least flow over the flow of the open valve"
    GAIN_MIN = "gain_min", "", "Least gain over the working range"
    GAIN_MAX = "gain_max", "", "Largest gain over the working range"
    GAIN_DEVIATION = "gain_deviation", "", "Largest deviation of the gain from the wanted one"

    # A line that is still to be designed.
    PIPE_BORE = "pipe_bore", "mm", "Bore that gives the design velocity"
    PIPE_DN = "pipe_dn", "mm", "DN of the pipe"
    Q_MAX_PRELIMINARY = "q_max_preliminary", "", "`q_max` before the valve is chosen"
    Q_MIN_PRELIMINARY = "q_min_preliminary", "", "`q_min` before the valve is chosen"

    # Throttle orifices.
    DP_ORIFICE = "dp_orifice", "kPa", "Drop across the orifice behind the valve, or one by itself; 0 if there is none"
    ORIFICE_BORE = "orifice_bore", "mm", "Its bore"
    ORIFICE_COUNT = "orifice_count", "", "Its number of plates in series"
    DP_ORIFICE_EQUIPMENT = "dp_orifice_equipment", "kPa", "Drop across the orifice in the equipment's branch"
    ORIFICE_BORE_EQUIPMENT = "orifice_bore_equipment", "mm", "Its bore"
    ORIFICE_COUNT_EQUIPMENT = "orifice_count_equipment", "", "Its number of plates"
    DP_ORIFICE_LINE = "dp_orifice_line", "kPa", "Drop across the orifice in the line"
    ORIFICE_BORE_LINE = "orifice_bore_line", "mm", "Its bore"
    ORIFICE_COUNT_LINE = "orifice_count_line", "", "Its number of plates"
    DP_ORIFICE_BYPASS = "dp_orifice_bypass", "kPa", "Drop across the orifice in the bypass"
    ORIFICE_BORE_BYPASS = "orifice_bore_bypass", "mm", "Its bore"
    ORIFICE_COUNT_BYPASS = "orifice_count_bypass", "", "Its number of plates"

    # Equipment with a bypass.
    EQUIPMENT_FLOW = "equipment_flow", "m³/h", "Largest flow through the equipment"
    EQUIPMENT_FLOW_MIN = "equipment_flow_min", "m³/h", "Least flow through the equipment"
    VALVE_FLOW = "valve_flow", "m³/h", "Largest flow through a valve in the bypass"
    BYPASS_FLOW = "bypass_flow", "m³/h", "Design flow through a three-way valve's bypass"
    KV_EQUIPMENT = "kv_equipment", "m³/h", "Kv of the equipment's branch"
    KV_LINE = "kv_line", "m³/h", "Kv of the line"
    KV_BYPASS = "kv_bypass", "m³/h", "Kv of the bypass"
    M = "m", "", "`kv_line` over `kv_equipment`"
    P = "p", "", "`kv_bypass` over `kv_equipment`"
    A = "a", "", "Kvs of the bypass window over that of the main one"
    MIXING_RATIO = (
        "mixing_ratio",
        "",
        "Share of the flow that passes through the equipment; with a `system`, return water per unit of network water",
    )
    OPENING = "opening", "", "Design opening of the main window"
    OPENING_ACTUAL = "opening_actual", "", "Opening that gives the equipment its flow"
    OPENING_EXTREME = "opening_extreme", "", "Opening at which the total flow is largest"
    STEADY_OPENING_MIN = "steady_opening_min", "", "Least opening at which the total flow is within its tolerance"
    STEADY_OPENING_MAX = "steady_opening_max", "", "Largest such opening"
    DP_VALVE_DESIGN = "dp_valve_design", "kPa", "Drop across a three-way valve at `opening`"
    FLOW_DESIGN = "flow_design", "m³/h", "Total flow at `opening`"
    EQUIPMENT_FLOW_DESIGN = "equipment_flow_design", "m³/h", "Flow through the equipment at `opening`"
    FLOW_CLOSED = "flow_closed", "m³/h", "Total flow with the equipment's branch shut"
    FLOW_EXTREME = "flow_extreme", "m³/h", "Largest total flow over the travel"
    FLOW_DESIGN_DEVIATION = "flow_design_deviation", "", "Share by which `flow_design` misses `flow`"
    EQUIPMENT_FLOW_DESIGN_DEVIATION = (
        "equipment_flow_design_deviation",
        "",
        "Share by which `equipment_flow_design` misses `equipment_flow`",
    )
    FLOW_CLOSED_DEVIATION = "flow_closed_deviation", "", "Share by which `flow_closed` misses `flow`"
    FLOW_OPEN_DEVIATION = "flow_open_deviation", "", "Share by which `flow_open` misses `flow`"
    FLOW_EXTREME_DEVIATION = "flow_extreme_deviation", "", "Share by which `flow_extreme` misses `flow`"
    FLOW_DEVIATION = "flow_deviation", "", "The largest of the last three"

    # A characteristic given by points.
    FIT_ERROR = "fit_error", "", "Largest error of the curve that is taken, as a share of Kvs"
    FIT_ERROR_LINEAR = "fit_error_linear", "", "The same for the linear curve"
    FIT_ERROR_PARABOLIC = "fit_error_parabolic", "", "The same for the parabolic curve"
    FIT_ERROR_EQUAL_PERCENTAGE = "fit_error_equal_percentage", "", "The same for the equal-percentage curve"

    # The cross-check.
    KV_BY_MAKERS = "kv_by_makers", "m³/h", "Kv by the makers' formula"
    KV_BY_GOST = "kv_by_gost", "m³/h", "Kv of a liquid or steam by ГОСТ 16443-70"
    KV_BY_GOST_1 = "kv_by_gost_1", "m³/h", "Kv of a gas by its first variant"
    KV_BY_GOST_2 = "kv_by_gost_2", "m³/h", "Kv of a gas by its second variant"
    KV_BY_UNIVERSAL = "kv_by_universal", "m³/h", "Kv by the unified formula"
    KV_BY_IEC = "kv_by_iec", "m³/h", "Kv by IEC 60534-2-1"
    CROSS_CHECK_RATIO = "cross_check_ratio", "", "Largest ratio between the loop's Kv and another method's"
