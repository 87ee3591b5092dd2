"""Numbers and units as they are typed. Expected values follow from the units' definitions."""

import pytest

from kvreport.formula.text import plain
from kvreport.formula.units import Dimension
from kvreport.inputs import spellings
from kvreport.inputs.quantities import Measure, parse_number
from tests.support.cases import loop_result, one_loop, problems

ANY = Measure(tuple(Dimension), "1 кПа", "any")
DROP = Measure((Dimension.PRESSURE,), "40 кПа")
PRESSURE = Measure((Dimension.PRESSURE,), "6 бар изб.", basis="stated")

NUMBERS = {
    6.5: ["6,5", "6.5", " 6,5 ", "+6,5", "6,50", "0,65e1", "65E-1", "65е−1", "65·10^-1", "65×10⁻¹", "6\u200b,5"],
    1200: ["1200", "1 200", "1\u00a0200", "1\u202f200", "1\u2009200", "1'200", "1,2e3", "1,2Е+03", "1,2*10^3"],
    1200.5: ["1 200,5", "1 200.5", "1,200.5", "1.200,5"],
    1200000: ["1 200 000", "1.200.000", "1,200,000", "1,2·10⁶", "1,2 х 10^6", "1200 тыс. "],
    1.2: ["1,200", "1.200"],
    0.5: [",5", ".5"],
    5: ["5.", "5,", "05"],
    1e5: ["10^5", "10⁵"],
    -15: ["-15", "−15", "–15", "—15", "- 15"],
}
#: The value of one unit in kPa, m³/h, kg/h, °C, mm, kg/m³, cSt, mPa·s, m/s, kW, kJ/(kg·K) or N.
UNITS = [
    (1, "м³/ч|м3/ч|м³/час|куб.м/ч|куб. м/час|м.куб./ч|m^3/h|m3/hr|М3/Ч|m3/ч|M³/H|м3 / ч|м3\\ч|м3 в час|м3/ч."),
    (3.6, "л/с|л/сек|l/s|L/S|л/c|литров в секунду|дм³/с"),
    (0.06, "л/мин|l/min|л/мин."),
    (1e-3, "л/ч|л/час|Па|Pa|Н/м²|Вт|W|Дж/(кг·К)"),
    (3600, "м³/с|m3/s|кг/с|kg/s"),
    (60, "м³/мин|кг/мин"),
    (1000, "т/ч|т/час|t/h|T/ч|тонн/час|МПа|MPa|МПА|мпа|Мпа|MПa|МВт|МВТ|MW|г/см³|т/м3|Па·с|м|кН|Н/мм2"),
    (1, "кПа|КПА|kPa|kpa|кПa|kПа|кг/ч|кг/час|кВт|КВТ|kW|кг/м3|мм|м/с|м/сек|Н|кДж/(кг·°С)|кДж/кг·К|нм³/ч|н.м3/ч"),
    (273.15 / 293.15, "ст.м³/ч|ст. м3/час|Sm3/h"),
    (100, "бар|bar|Бар|BAR|бара|бap|см²/с|Ст"),
    (98.0665, "кгс/см2|кгс/см²|кг/см2|кгс/кв.см|кГс/см^2|кгc/cм2|kgf/cm2|ат|at|АТ"),
    (101.325, "атм|атм.|atm|АТМ"),
    (9.80665, "м.в.ст.|м вод. ст.|м вод.ст|м в. ст.|м.в.с.|mH2O|м Н2О|м H₂O|метров водяного столба|кгс"),
    (0.00980665, "мм вод. ст.|мм.в.ст.|mmH2O|кгс/м2"),
    (0.133322368, "мм рт. ст.|mmHg"),
    (6.894757, "psi|PSI"),
    (0.1, "мбар|mbar|гПа"),
    (1, "°C|°С|° С|С|c|℃|ºС|˚C|оС|⁰C|°|град|град.|град. С|градусов|градус Цельсия|degC"),
    (-272.15, "K|К|°К"),
    (1, "сСт|cSt|cCт|ССТ|мм²/с|мПа·с|мПа*с|мПа с|mPa.s|МПА·С|сП|cP"),
    (1163, "Гкал/ч|Гкал/час|гкал/ч|Gcal/h"),
    (1.163, "Мкал/ч"),
    (0.001163, "ккал/ч"),
    (277.77778, "ГДж/ч"),
    (4.1868, "ккал/(кг·°С)|Btu/(lb·°F)|BTU/lb/F"),
    (1, "m3.h-1|m3 h-1|m³·h⁻¹|m3h-1|м3·ч^-1|kg.h-1|kg.m-3|m.s-1|kJ.kg-1.K-1|kJ/kg/K|mm2.s-1"),
    (1, "м3/год|м³/год.|куб.м/годину|кг/год|нм3/год|раб. м³/ч|раб.м3/час|м3/ч (раб.)|am3/h|дБА|дБ(А)|dB(A)"),
    # NIST Special Publication 811, appendix B.
    (6.309020e-5 * 3600, "gpm|GPM|US gpm|gal/min"),
    (4.54609e-3 * 60, "Imp gpm|IGPM"),
    (4.719474e-4 * 3600, "cfm|ACFM|ft3/min"),
    (1.259979e-4 * 3600, "lb/h|lb/hr|lbs/hr|PPH"),
    (0.02831685 * 273.15 / 288.70556, "scfh|SCFH|scf/hr"),
    (-17.222222, "°F|F|deg F|℉|ºF"),
    (25.4, 'in|in.|inch|inches|"|″|дюйма'),
    (6.894757, "psid|PSID|psi (d)"),
    (0.2490889, "inH2O|in H₂O|in w.c."),
    (2.989067, "ftH2O|ft w.c."),
    (16.01846, "lb/ft3|lb/ft³"),
    (2.930711e-4, "Btu/h|BTU/hr"),
    (4.448222, "lbf"),
]


@pytest.mark.parametrize("value", NUMBERS)
def test_numbers(value):
    for typed in NUMBERS[value]:
        assert parse_number(typed) == pytest.approx(value), typed
        for space in ("", " ", "\u00a0", "\t", "\u2009 "):
            assert ANY.parse(f"{typed}{space}мм").value == pytest.approx(value), typed


@pytest.mark.parametrize(("value", "typed"), UNITS)
def test_units(value, typed):
    for spelling in typed.split("|"):
        assert ANY.parse(f"1 {spelling}").value == pytest.approx(value, rel=1e-6), spelling


def test_no_spelling_stands_for_two_units():
    for unit, others in spellings.SPELLINGS.items():
        for spelling in [unit.label, *others.split()]:
            assert spellings.find_unit(spelling) == (unit, None), spelling


@pytest.mark.parametrize(
    ("absolute", "typed"),
    [
        (701.325, "6 бар изб.|6 бар(изб)|6 barg|6 bar (g)|6 бари|6 бара изб.|600 kPa g|0,6 МПа, избыточное"),
        (600, "6 бар абс.|6 bara|6 бар (а)|6 бара абс.|600 kPa abs|0,6 МПа(абс.)"),
        (6 * 98.0665 + 101.325, "6 ати|6 АТИ|6 ат изб.|6 ати изб.|6 кгс/см2 (изб.)"),
        (6 * 98.0665, "6 ата|6 ат абс."),
        (100 * 6.894757 + 101.325, "100 psig|100 PSI(G)"),
        (100 * 6.894757, "100 psia"),
        (607.95, "6 атм абс."),
        (81.325, "−0,2 бар изб."),
    ],
)
def test_pressures(absolute, typed):
    for text in typed.split("|"):
        assert PRESSURE.parse(text).value == pytest.approx(absolute), text


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("0,4 мПа", "«милли»"),
        ("0.4 mPa", "«милли»"),
        ("20 м", "м вод. ст."),
        ("4 кгс/см?", "ANSI"),
        ("30-40 кПа", "диапазон"),
        ("30…40 кПа", "диапазон"),
        ("1/2 бар", "дробь"),
        ("6 5 кПа", "лишний пробел"),
        ("1 20 кПа", "лишний пробел"),
        ("1 2000 кПа", "лишний пробел"),
        ("0 500 кПа", "лишний пробел"),
        ("1,2,3 кПа", "лишний пробел или знак"),
        ("1,200,5 кПа", "лишний пробел или знак"),
        ("4О кПа", "буква «О»"),
        ("40 кгм", "не распознана"),
        ("40 кг", "это масса"),
        ("40 м³/ч", "это объёмный расход"),
        ("40", "нет единицы"),
        (40, "нет единицы"),
        ("4 бар изб.", "не бывает избыточным"),
        ("0 кПа", "больше нуля"),
        ("−4 кПа", "больше нуля"),
        ("1e-999 кПа", "больше нуля"),
        ("1e999 кПа", "неправдоподобно"),
        ("nan кПа", "ожидается число"),
        ("inf кПа", "ожидается число"),
        (True, "ожидается число"),
    ],
)
def test_what_cannot_be_read_for_sure_is_refused(typed, cause):
    with pytest.raises(ValueError, match=cause):
        DROP.parse(typed)


def test_mega_is_not_taken_for_milli():
    for typed in ("1 МПа·с", "1 мВт"):
        with pytest.raises(ValueError, match="«мега»"):
            ANY.parse(typed)


def test_a_pressure_needs_a_clear_basis():
    assert PRESSURE.parse("6 бар", "gauge").value == pytest.approx(701.325)
    assert PRESSURE.parse("6 ата", "gauge").value == pytest.approx(588.399)
    with pytest.raises(ValueError, match="избыточное это давление или абсолютное"):
        PRESSURE.parse("6 бар")
    with pytest.raises(ValueError, match="«бара» читается"):
        PRESSURE.parse("2 бара", "gauge")
    with pytest.raises(ValueError, match="единица перепада"):
        PRESSURE.parse("6 psid", "gauge")
    with pytest.raises(ValueError, match="не распознана"):
        PRESSURE.parse("6 ати абс.")


@pytest.mark.parametrize("value", ["nan", "inf", "-inf", "0", "-1.2", '"nan"', "1e300", "true"])
def test_no_bad_number_reaches_a_formula(value):
    (message,) = problems(one_loop("two-way", margin=value))
    assert ": margin: " in message


@pytest.mark.parametrize(("typed", "shown"), [("1 ат", "1 ат (98,07 кПа)"), ("1 атм", "1 атм (101,325 кПа)")])
def test_the_note_shows_the_conversion_of_either_atmosphere(typed, shown):
    loop = loop_result("two-way", dp_available=f'"{typed}"')
    assert any(plain(given.shown) in (shown, shown.replace("98,07", "98,0665")) for given in loop.sheet.inputs)


@pytest.mark.parametrize(
    ("key", "typed", "shown"),
    [
        ("flow", "20 GPM", "20 gpm (4,542 м³/ч)"),
        ("flow", "5 м3/год", "5 м³/год (5 м³/ч)"),
        ("temperature", "176 F", "176 °F (80 °C)"),
    ],
)
def test_the_note_shows_a_foreign_unit_as_typed_and_as_converted(key, typed, shown):
    assert shown in [plain(given.shown) for given in loop_result("two-way", **{key: f'"{typed}"'}).sheet.inputs]


@pytest.mark.parametrize(("typed", "sign"), [("1,000 bara", "запятая"), ("1.000 bara", "точка")])
def test_an_error_that_follows_from_a_separator_names_it(typed, sign):
    (message,) = problems(one_loop("iec", p_in=f'"{typed}"', flow='"3,484 м³/ч"'))
    assert message.endswith(f"в «{typed}» {sign} прочитана как десятичная: если это тысячи, напишите «1000 bara»")
    assert "3,484" not in message


def test_another_error_does_not_blame_the_separator():
    (message,) = problems(one_loop("iec", flow='"3,484 м³/ч"', margin="0.5"))
    assert "запятая" not in message
