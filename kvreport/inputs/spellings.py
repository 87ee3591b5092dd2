"""How units are spelled."""

import re
import unicodedata
from functools import lru_cache

from kvreport.formula import units as u
from kvreport.formula.units import Basis, Dimension, Unit
from kvreport.inputs.foreign_units import FOREIGN
from kvreport.inputs.names import DASHES, appearance, folded

#: Spellings besides each unit's own label, as far as `_key` does not make them equal to it.
SPELLINGS: dict[Unit, str] = {
    u.PERCENT: "проц",
    u.KPA: "kPa kПа кН/м2 kN/m2",
    u.BAR: "bar бара баров",
    u.MPA: "MPa Н/мм2 N/mm2",
    u.KGF_CM2: "kgf/cm2 кг/см2 kg/cm2",
    u.AT: "at",
    u.ATM: "atm",
    u.M_WATER: "м.в.ст. м.в.с. mH2O mwc mwg",
    u.MM_WATER: "мм.в.ст. мм.в.с. mmH2O mmwc mmwg",
    u.PA: "Pa Н/м2 N/m2",
    u.MBAR: "mbar гПа hPa",
    u.KGF_M2: "kgf/m2 кг/м2",
    u.MM_MERCURY: "mmHg",
    u.PSI: "lbf/in2 lb/in2",
    u.M3_H: "m3/h",
    u.L_S: "l/s дм3/с dm3/s",
    u.L_MIN: "l/min lpm л/хв",
    u.L_H: "l/h дм3/ч dm3/h",
    u.M3_MIN: "m3/min",
    u.M3_S: "m3/s",
    u.ACTUAL_M3_H: "рабочих.м3/ч факт.м3/ч м3/ч(раб.) м3/ч(р.у.) Am3/h",
    u.NM3_H: "Nm3/h норм.м3/ч м3/ч(н.у.)",
    u.STANDARD_M3_H: "Sm3/h станд.м3/ч м3/ч(ст.у.)",
    u.T_H: "t/h",
    u.KG_H: "kg/h",
    u.KG_MIN: "kg/min",
    u.KG_S: "kg/s",
    u.CELSIUS: "C ° oC 0C degC град град.С град.Ц гр.С",
    u.KELVIN: "°K",
    u.MM: "mm",
    u.CM: "cm",
    u.METRE: "m",
    u.M3: "m3",
    u.LITRE: "l дм3",
    u.KG_M3: "kg/m3 кгс/м3 г/л g/l",
    u.G_CM3: "g/cm3 гс/см3 т/м3 t/m3 кг/л kg/l кг/дм3 kg/dm3",
    u.CST: "cSt мм2/с mm2/s",
    u.CM2_S: "cm2/s Ст St",
    u.M2_S: "m2/s",
    u.MPA_S: "mPa·s сП сПз cP",
    u.PA_S: "Pa·s",
    u.M_S: "m/s",
    u.KW: "kW",
    u.MW: "MW",
    u.GCAL_H: "Gcal/h",
    u.KCAL_H: "kcal/h",
    u.MCAL_H: "Mcal/h",
    u.GJ_H: "GJ/h",
    u.WATT: "W",
    u.KJ_KG_K: "kJ/(kg·K) кДж/(кг·°С) kJ/(kg·°C) кДж/(кг·град)",
    u.J_KG_K: "J/(kg·K) Дж/(кг·°С) J/(kg·°C)",
    u.KCAL_KG_K: "kcal/(kg·K) ккал/(кг·°С) kcal/(kg·°C) ккал/(кг·град)",
    u.G_MOL: "g/mol кг/кмоль kg/kmol",
    u.NEWTON: "N",
    u.KILONEWTON: "kN",
    u.KGF: "kgf",
    u.DBA: "dBA дБ dB",
    **FOREIGN,
    u.KG: "kg",
    u.POUND: "lbs",
}
BASES: dict[Basis, str] = {
    "gauge": "изб избыт избыточное избыточных и ман g gauge",
    "absolute": "абс абсолютное абсолютных а abs absolute",
}
#: After the unit of a pressure, these say that it is a difference, as in «psid».
_DIFFERENTIAL = ("d", "diff", "диф")
#: «m3.h-1», «кг·м⁻³»: a divisor written as a negative power.
_NEGATIVE_POWER = re.compile(rf"(?:[\s.·⋅∙•×*]+|(?<=[0-9]))([^\W\d]+)\^?[{re.escape(DASHES)}](?:1|([23]))")
#: Words that are the same in any unit, in the order they are replaced.
_WORDS = [
    (re.compile(pattern), short)
    for pattern, short in {
        r"\s+(?:в|per)\s+(?=час|сек|мин|h)|\\": "/",
        r"куб[а-я]*\.?\s*м(?:етр[а-я]*)?|м\.?\s*куб[а-я]*|кубометр[а-я]*|кубов": "м3",
        r"кв\.?\s*см|см\.?\s*кв": "см2",
        r"час[а-я]*": "ч",
        r"годин[ау]": "год",
        r"сек[а-я]*": "с",
        r"минут[а-я]*": "мин",
        r"литр[а-я]*": "л",
        r"тонн[а-я]*|\bтн\b": "т",
        r"\bметр[а-я]*": "м",
        r"водяного\s+столба": "вод ст",
        r"градус[а-я]*(?:\s+цельсия)?": "град",
        r"\b(?:hrs?|hour)\b": "h",
        r"\bsec\b": "s",
    }.items()
]
#: Where the rest is in its proper case, «м» is milli and «М» is mega: nine orders apart.
_WRONG_PREFIX = {
    u.MPA: re.compile("[мm][ПP]a"),
    u.MW: re.compile("[мm](?:Bт|W)"),
    u.MPA_S: re.compile("M[ПP]a"),
}


def _key(spelling: str) -> str:
    """Drops letter case, spaces, dots, brackets, raised digits and the difference of look-alike letters."""
    text = unicodedata.normalize("NFKC", spelling.replace("˚", "°")).casefold()
    text = _NEGATIVE_POWER.sub(r"/\1\2", text)
    for pattern, short in _WORDS:
        text = pattern.sub(short, text)
    text = re.sub(r"[\s.,^·⋅∙•×*()]", "", folded(text)).replace("⁄", "/").replace("∕", "/")
    # «kJ/kg/K» is «kJ/(kg·K)».
    return re.sub(r"(/[^/]+)/(?=[^/]+$)", r"\1", text)


_PLAIN = {_key(spelling): unit for unit, others in SPELLINGS.items() for spelling in [unit.label, *others.split()]}
_SUFFIXES = {_key(suffix): basis for basis, suffixes in BASES.items() for suffix in suffixes.split()}


def is_plural_bar(spelling: str) -> bool:
    """«2 бара» is plain Russian for two bars, and also how «bara», absolute bars, is transliterated."""
    return folded(spelling).rstrip(".") == folded("бара")


def _differential_unit(spelling: str) -> Unit | None:
    key = _key(spelling)
    for suffix in map(_key, _DIFFERENTIAL):
        unit = _PLAIN.get(key.removesuffix(suffix)) if key.endswith(suffix) else None
        if unit and unit.dimension is Dimension.PRESSURE:
            return unit
    return None


def is_differential(spelling: str) -> bool:
    return _differential_unit(spelling) is not None


def _lookup(spelling: str) -> tuple[Unit, Basis | None] | None:
    key = _key(spelling)
    if key in _PLAIN and (key != _key("бара") or is_plural_bar(spelling)):
        return _PLAIN[key], None
    if unit := _differential_unit(spelling):
        return unit, None
    for suffix, basis in _SUFFIXES.items():
        if not key.endswith(suffix):
            continue
        stem = key.removesuffix(suffix)
        if (unit := _PLAIN.get(stem)) and unit.dimension is Dimension.PRESSURE:
            return unit, basis
        if len(suffix) > 1 and _lookup(stem) == (u.AT, basis):  # «ати изб.»
            return u.AT, basis
    return None


@lru_cache(maxsize=1024)
def find_unit(spelling: str) -> tuple[Unit, Basis | None] | None:
    """The unit, and the basis if the spelling names one, as «бар изб.» or «ати» do."""
    found = _lookup(spelling)
    wrong = _WRONG_PREFIX.get(found[0]) if found else None
    return None if wrong and wrong.match(appearance(spelling)) else found


def unit_advice(spelling: str, dimensions: tuple[Dimension, ...]) -> str | None:
    """The cause of a well-known slip, for a spelling that is no unit of these dimensions."""
    unit = found[0] if (found := _lookup(spelling)) else None
    if unit and unit.dimension in dimensions:
        return f"строчная «м» означает «милли», а прописная — «мега»; напишите «{unit.label}»"
    if unit in (u.METRE, u.MM) and Dimension.PRESSURE in dimensions:
        return f"напор задают с названием столба, например «{unit.label} вод. ст.»"
    if unit and unit.label == "ft" and Dimension.PRESSURE in dimensions:
        return "напор задают с названием столба, например «ft H2O»"
    if "?" in spelling:
        return "знак на месте «?» потерян при сохранении в кодировке ANSI; пишите степень обычной цифрой: «м3/ч»"
    if re.match(rf"(?:[{re.escape(DASHES)}…÷/±]|\.\.+|до\b)\s*[0-9]", spelling):
        return "нужно одно число, а не диапазон или дробь"
    if re.match(r"[0-9.,]|[OoОо](?:[\s0-9]|$)", spelling):
        return "в числе лишний пробел или знак, либо буква «О» на месте нуля"
    if Dimension.POWER in dimensions and _key(spelling) in map(_key, ("Гкал", "ккал", "кВт/ч", "кВт·ч", "МВт/ч")):
        return "нагрузку задают в единицах мощности: «кВт», «МВт», «Гкал/ч» или «ккал/ч»"
    return None


def units_of(dimensions: tuple[Dimension, ...]) -> list[Unit]:
    """The commonest first."""
    return [unit for unit in SPELLINGS if unit.dimension in dimensions]


def unit_labels(dimensions: tuple[Dimension, ...]) -> list[str]:
    """The units that messages and forms offer."""
    return [unit.label for unit in units_of(dimensions) if unit not in FOREIGN]
