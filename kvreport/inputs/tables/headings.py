"""What a column's heading says: which keys it may stand for, and in what unit."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from kvreport.formula.units import Basis, Unit
from kvreport.inputs.names import folded
from kvreport.inputs.spellings import find_unit, is_plural_bar

#: Keys from the top of a loop or a size.
Target = tuple[str, ...]

_LONGEST = 200
_LONGEST_UNIT = 36
_SYNONYMS = [
    (re.compile(pattern), word)
    for pattern, word in {
        r"мин|min|минимальн.*|наименьш.*": "мин",
        r"макс|max|максимальн.*|наибольш.*": "макс",
        r"темп|температур.*": "температура",
        r"давл|давлени.*": "давление",
        r"расч|расчетн.*": "расчетный",
        r"расп|распол.*": "располагаемый",
        r"коэф.*|к-т": "коэффициент",
        r"поз|позици.*": "позиция",
        r"потер.*": "потери",
        r"пода[чю].*": "подача",
        r"обратк.*|обратн.*": "обратка",
        r"клапан.*|арматур.*": "клапан",
        r"труб.*": "труба",
        r"теплообменник.*|то": "то",
    }.items()
]
_IDLE = re.compile("в|во|на|по|для|у|и|значение|вод[аы]|теплоносителя|сред[ы]|рабоч.*")
_ENDING = re.compile("(?<=...)(?:ого|его|ами|ыми|[аяоеыиую][йемхяюи]|[аеиоуыьяю])$")
_BASIS_WORDS: dict[Basis, str] = {"gauge": r"\bизб(?:ыт\w*)?\b", "absolute": r"\bабс(?:олют\w*)?\b"}


def _tokens(text: str) -> list[str]:
    text = unicodedata.normalize("NFKC", text.replace("№", " номер ")).casefold().replace("ё", "е")
    text = re.sub(r"-\n", "", text)
    text = re.sub(r"(?:[δ∆]\s*|\bd)[pр]", " перепад ", text)
    return re.findall(r"[^\W_]+", re.sub(r"(?<=\b\w)(min|max|мин|макс)\b", r" \1", text))


def _is_symbol(token: str) -> bool:
    return bool(re.fullmatch(r"\w[0-9]*|(?!min|max)[a-z]{2,3}|ду|ру", token))


@lru_cache(maxsize=4096)
def _stem(token: str) -> str:
    word = next((word for pattern, word in _SYNONYMS if pattern.fullmatch(token)), token)
    return folded(_ENDING.sub("", word)[:8])


def _stems(tokens: Iterable[str]) -> frozenset[str]:
    stems = {_stem(token) for token in tokens if not _IDLE.fullmatch(token)}
    return frozenset(stems - {_stem("давление")} if stems & {_stem("потери"), _stem("перепад")} else stems)


def words_of(text: str) -> frozenset[str]:
    """Equal for phrases that differ in word order, endings, prepositions and customary abbreviations."""
    return _stems(_tokens(text[:_LONGEST]))


class Vocabulary:
    """Headings and their keys. A heading matches only if all of its words do: «летний расход» is not «расход»."""

    def __init__(self, phrases: Iterable[tuple[str, Sequence[str]]], other: Callable[[str], list[Target]]) -> None:
        """The first phrase with given words wins. `other` gets the headings that match none."""
        self._other = other
        self._targets: dict[frozenset[str], list[Target]] = {}
        for alternatives, keys in phrases:
            for phrase in alternatives.split("|"):
                self._targets.setdefault(words_of(phrase), [tuple(key.split(".")) for key in keys])

    def targets(self, label: str) -> list[Target]:
        """The keys that a heading may stand for, the likeliest first."""
        tokens = _tokens(label)
        if not tokens:
            return []
        if found := self._targets.get(_stems(tokens)):
            return found
        # «Давление на входе P1»: the words and the symbol must not disagree.
        words = _stems(token for token in tokens if not _is_symbol(token))
        by_words = self._targets.get(words, []) if words else []
        symbols = _stems(filter(_is_symbol, tokens))
        by_symbol = self._targets.get(symbols, by_words) if symbols else by_words
        return [target for target in by_words if target in by_symbol] or self._other(label)


@dataclass(frozen=True)
class Heading:
    text: str
    targets: Sequence[Target]
    unit: Unit | None = None
    basis: Basis | None = None


def _unit_places(text: str) -> Iterator[tuple[int, int]]:
    """Where a unit may stand: at the end, longest first; then in brackets or between commas."""
    yield from ((match.end(), len(text)) for match in re.finditer(r"^|[\s,(\[]", text))
    yield from (match.span(1) for match in re.finditer(r"[,(\[]([^,()\[\]]+)(?=[,)\]])", text))


def _split_unit(text: str) -> tuple[str, Unit | None, Basis | None]:
    for start, end in (place for place in _unit_places(text) if place[1] - place[0] <= _LONGEST_UNIT):
        spelling = text[start:end].strip("[] \n")
        # In «p in» the last word is no inch, and in «Kv F» no temperature.
        if spelling.lower() in ("in", "f") and not re.search(r"^$|[,(\[]$", text[:start].strip()):
            continue
        if (found := find_unit(spelling)) and not is_plural_bar(spelling.strip("()")):
            return f"{text[:start]} {text[end:]}", *found
    return text, None, None


def read_heading(levels: Sequence[str], vocabulary: Vocabulary, is_key: Callable[[Target], bool]) -> Heading:
    """`levels` are the cells above a column, from the top. A key in brackets, «[flow]», overrules the words."""
    levels = [level for level in dict.fromkeys(levels) if level]
    text = " ".join(" ".join(levels).split())
    if len(text) > _LONGEST:
        return Heading(text, [])
    labels, named = [], []
    unit, basis = None, None
    for level in levels:
        for match in re.finditer(r"[\[(]\s*([A-Za-z][\w. ]*?)\s*[\])]", level):
            if is_key(target := _as_key(match[1])):
                named, level = [target], level.replace(match[0], " ")
        label, own_unit, own_basis = _split_unit(level.strip())
        unit, basis = own_unit or unit, own_basis or basis
        for word_basis, pattern in _BASIS_WORDS.items():
            label, count = re.subn(pattern, " ", label, flags=re.IGNORECASE)
            basis = word_basis if count and basis is None else basis
        labels += [label] if (label := re.sub(r"^[\s,.()\[\]]+|[\s,.(\[\]*:]+\)?[\s,.]*$", "", label)) else []
    if not named and labels and is_key(target := _as_key(labels[-1])) and (len(labels) == 1 or target[1:]):
        named = [target]
    # The top cell may only group columns, as «Исходные данные» does.
    targets = named or vocabulary.targets(" ".join(labels)) or (vocabulary.targets(labels[-1]) if labels[1:] else [])
    return Heading(text, targets, unit, basis)


def _as_key(text: str) -> Target:
    first, *rest = text.split(".", 1)
    return (first.strip().lower().replace(" ", "_"), *(name.strip() for name in rest))


def by_titles(titles: Mapping[str, Iterable[str]]) -> Iterator[tuple[str, list[str]]]:
    """Phrases for a vocabulary from the titles of each key; keys that share a title all stand under it."""
    keys: dict[frozenset[str], tuple[str, list[str]]] = {}
    for key, own in titles.items():
        for title in own:
            keys.setdefault(words_of(title), (title, []))[1].append(key)
    return iter(keys.values())
