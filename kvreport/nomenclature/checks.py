"""The ids of a result's `checks`."""

from enum import StrEnum
from typing import Self


class Rule(StrEnum):
    """The id, the check's usual heading in the note, and what holds when it passes."""

    heading: str
    meaning: str

    def __new__(cls, check_id: str, heading: str, meaning: str) -> Self:
        member = str.__new__(cls, check_id)
        member._value_, member.heading, member.meaning = check_id, heading, meaning
        return member

    # The data.
    INPUTS = "inputs", "Исходные данные", "Every formula has a value for these figures"
    MEDIUM = "medium", "Свойства среды", "The medium's properties are known at this state"
    PLAUSIBLE = "plausible", "Правдоподобие исходных данных", "As `plausible.KEY`: a legal value that is likely a slip"
    UNUSED = "unused", "Лишние исходные данные", "`valve` states no figure of another kind of valve"
    DENSITY = "density", "Плотность газа", "A stated density of a gas or steam agrees with its state"
    COMPRESSIBILITY = "compressibility", "Сжимаемость газа", "A gas that is taken for ideal is below 2.5 MPa"
    FLOW_MIN = "flow_min", "Наименьший расход", "The least flow is not above the design one"
    EQUIPMENT_FLOW = "equipment_flow", "Соотношение расходов", "The equipment's flow is a part of the section's"
    EQUIPMENT_FLOW_MIN = "equipment_flow_min", "Соотношение расходов", "The equipment's least flow is below its largest"

    # Pressures.
    DP_VALVE = "dp_valve", "Баланс давлений", "The losses leave a drop for the valve"
    DP_AVAILABLE = "dp_available", "Перепад давления на участке", "The start of the section can feed its end"
    P_IN = "p_in", "Давление перед клапаном", "The liquid reaches the valve"
    P_START = "p_start", "Баланс давлений", "A designed line has pressure all along"
    PRESSURE_ORDER = "pressure_order", "Баланс давлений", "In a level line the pressure only falls"
    DENSITY_BEFORE = (
        "density_before",
        "Постоянство плотности до арматуры",
        "A gas loses at most 10 % of its pressure ahead of the valve",
    )
    DENSITY_AFTER = "density_after", "Постоянство плотности после арматуры", "The same behind the valve"
    PRESSURES = "pressures", "Согласованность давлений", "`p_in`, `p_return` and `dp_available` agree"
    DESIGN_FIGURES = "design_figures", "Расчётные параметры", "`p_design`, `t_design` and `dp_shutoff` cover the duty"
    SETPOINT = "setpoint", "Достаточность уставки", "A stated setpoint covers the losses between the impulse points"
    OPENS = "opens", "Открытие регулятора", "The drop reaches an overflow regulator's setpoint"

    # Any valve.
    SELECTION = "selection", "Подбор типоразмера", "The series has a size that passes"
    CAPACITY = "capacity", "Пропускная способность", "Kvs reaches the requirement"
    PN = "pn", "Номинальное давление", "The body holds the pressure"
    TEMPERATURE = "temperature", "Температура среды", "The valve stands the temperature"
    DP_MAX = "dp_max", "Допустимый перепад давления", "The valve's limit covers the drop"
    ACTUATOR = "actuator", "Перепад закрытия с приводом", "The actuator closes the valve"
    DP_WORKING = "dp_working", "Рабочий перепад давления", "The maker's limit covers the drop across the flowing valve"
    ACTUATOR_MODEL = "actuator_model", "Исполнение привода", "The actuator is as the key `actuator` asks"
    MEDIA = "media", "Рабочая среда", "The series is made for the medium"
    STEAM_PRESSURE = "steam_pressure", "Давление пара", "The steam is within the maker's limit"
    SETTING = "setting", "Диапазон настройки", "The spring holds the setpoint"
    MISSING_DATA = "missing_data", "Полнота данных серии", "The valve has the figures that rejected its rivals"
    OVERSIZED = "oversized", "Избыток пропускной способности", "Kvs is at most twice the requirement at the real drop"
    PIPE_SIZE = "pipe_size", "Диаметр арматуры", "The valve is no wider than its pipe"
    ASSUMED = "assumed", "Данные каталога", "As `assumed_OPTION`, `_series`, `_size`, `_actuator`: unconfirmed data"

    # Boiling, cavitation and choking.
    BOILING = "boiling", "Отсутствие вскипания на входе", "The liquid does not boil ahead of the valve"
    SUPPLY_BOILING = (
        "supply_boiling",
        "Отсутствие вскипания в подаче",
        "The supply of a valve in the return does not boil",
    )
    FLASHING = "flashing", "Отсутствие вскипания на выходе", "It does not boil behind the valve"
    OUTLET_PRESSURE = "outlet_pressure", "Давление за арматурой", "The same, in the maker and Сантехпроект methods"
    CAVITATION = "cavitation", "Отсутствие кавитации", "The drop is below that at which cavitation starts"
    CAVITATION_PART_LOAD = (
        "cavitation_part_load",
        "Отсутствие кавитации при малом расходе",
        "The same at `flow_min`, or at a regulator's largest drop",
    )
    CAVITATION_RETURN = (
        "cavitation_return",
        "Отсутствие кавитации при установке на обратном трубопроводе",
        "The return line would cure it",
    )
    KC_RANGE = "kc_range", "Коэффициенты кавитации", "Kc is read within its curve, not extrapolated"
    EQUIPMENT = "equipment", "Положение оборудования", "The result stands wherever the equipment is"
    CHOKED = "choked", "Отсутствие запирания потока", "The flow is not choked"
    VALVE_FACTORS = "valve_factors", "Коэффициенты арматуры", "FL or xT is stated, not typical"
    REDUCERS = "reducers", "Установка между переходами", "The body suits its pipes"
    VISCOSITY = "viscosity", "Влияние вязкости", "Viscosity is allowed for, or does not matter"
    TURBULENT = (
        "turbulent",
        "Турбулентное течение при наименьшем расходе",
        "A designed line is turbulent at its least flow",
    )
    PIPE_DN = "pipe_dn", "Проход трубопровода", "There is a pipe for the flow"

    # Control.
    VELOCITY = "velocity", "Скорость среды", "The velocity in the port is within its limit"
    SONIC_OUTLET = "sonic_outlet", "Дозвуковая скорость на выходе", "A gas leaves the valve below the speed of sound"
    MACH = "mach", "Число Маха на выходе", "A gas leaves the valve at Mach 0.3 at most"
    PIPE_VELOCITY = "pipe_velocity", "Скорость в трубопроводе за арматурой", "A stated pipe suits the expanded gas"
    NOISE = "noise", "Уровень шума", "`noise` is within `noise_limit`"
    AUTHORITY = "authority", "Авторитет клапана", "The open valve takes at least 0.3 of the circuit's drop"
    CONTROL_RATIO = "control_ratio", "Диапазон регулирования", "The rangeability covers the least flow"
    TRAVEL = "travel", "Рабочие точки в пределах хода", "The working points lie on the characteristic"
    CHARACTERISTIC = (
        "characteristic",
        "Пропускная характеристика",
        "The characteristic is the one that the circuit wants",
    )
    GAIN_DEVIATION = "gain_deviation", "Отклонение коэффициента передачи", "The gain stays within `gain_tolerance`"
    FIT = "fit", "Аппроксимация", "The curve meets `kv_points`"
    DP_STANDING = "dp_standing", "Постоянный перепад давления", "The lasting drop is within the maker's advice"
    HEATER_LOSS = (
        "heater_loss",
        "Потери в теплообменнике",
        "A water heater loses less than its valve and 30 kPa (СП 510, 8.2.8)",
    )
    POSITION = "position", "Место установки", "A regulator with a large drop stands in the supply"
    WINDOWS = "windows", "Исполнение окон", "A three-way valve has the windows that its mixing ratio needs"
    OPENING = "opening", "Степень открытия", "It has an admissible design opening"
    FLOW_CONSTANCY = (
        "flow_constancy",
        "Постоянство расхода через участок",
        "Its total flow stays within `flow_tolerance`",
    )
    CROSS_CHECK = "cross_check", "Сопоставление с другими методами", "Other methods agree within the margin"

    # Throttle orifices.
    ORIFICE = "orifice", "Отверстие диафрагмы", "The bore neither clogs nor nears the pipe's"
    ORIFICE_DROP = "orifice_drop", "Гашение перепада", "An orifice by itself takes at least 0.9 of its drop"
    ORIFICE_EQUIPMENT = (
        "orifice_equipment",
        "Отверстие диафрагмы на ветви с оборудованием",
        "The same in the equipment's branch",
    )
    ORIFICE_LINE = "orifice_line", "Отверстие диафрагмы на линии", "The same in the line"
    ORIFICE_BYPASS = "orifice_bypass", "Отверстие диафрагмы на байпасе", "The same in the bypass"
    DP_ORIFICE_EQUIPMENT = (
        "dp_orifice_equipment",
        "Перепад на диафрагме на ветви с оборудованием",
        "The branch loses no more than it may",
    )
    DP_ORIFICE_LINE = "dp_orifice_line", "Перепад на диафрагме на линии", "The line loses no more than it may"

    # Linked loops.
    SERVES = "serves", "Обслуживаемые контуры", "A regulator's circuits can be calculated"
    COMMON_LOSSES = "common_losses", "Общие потери контуров", "A regulator's own losses do not repeat its circuits'"
    FEED = "feed", "Действительный перепад давления", "A circuit's regulator holds its drop"
    REGULATORS_IN_SERIES = (
        "regulators_in_series",
        "Схема включения",
        "No Δp regulator stands behind another (СП 510, 5.8)",
    )
    NETWORK_SHARE = (
        "network_share",
        "Сетевой расход контура со смешением",
        "The temperatures tell what a mixing loop draws",
    )
    PORTS = "ports", "Давления перед патрубками A и B", "A mixing valve has no drop between its inlets"

    # A substation with `[network]`.
    NETWORK_DROP = "network_drop", "Достаточность перепада в сети", "The network's least drop covers the plant"
    NETWORK_RETURN = "network_return", "Давление в обратном трубопроводе сети", "The network's return has 0.05 MPa"
    BACK_PRESSURE = "back_pressure", "Уставка подпора", "The back pressure is above the network's highest return"
    PLANT_BOILING = (
        "plant_boiling",
        "Отсутствие вскипания в контуре",
        "Water boils nowhere along a circuit, nor at the top of a dependent system",
    )
    STATIC_HEAD = "static_head", "Заполнение системы", "The return exceeds a dependent system's static head by 0.05 MPa"
    SYSTEM_PRESSURE = "system_pressure", "Давление в системе", "A system's highest pressure is within its `p_max`"
    RETURN_TEMPERATURE = (
        "return_temperature",
        "Температура обратной воды",
        "At the design point a system returns water no hotter than the chart",
    )
    DP_SURPLUS = "dp_surplus", "Избыток перепада", "A circuit with no regulator gets at most 0.2 MPa beyond its need"
    FIRST_STAGE = "first_stage", "Потери в первой ступени", "A first stage loses at most 50 kPa"
    MAKE_UP = "make_up", "Давление для подпитки", "The return, with any pump, exceeds the make-up's setpoint"

    # Modes.
    MODE_SETPOINT = "mode_setpoint", "Одна уставка для всех режимов", "One setpoint serves every mode"
    MODE_PIPE = "mode_pipe", "Один трубопровод для всех режимов", "One pipe serves every mode"
    MODE_SOURCE = (
        "mode_source",
        "Давление источника во всех режимах",
        "No mode needs more of the source than the governing one",
    )
    MODE_ACCESSORIES = (
        "mode_accessories",
        "Одни дроссельные устройства для всех режимов",
        "One set of orifices serves every mode",
    )
