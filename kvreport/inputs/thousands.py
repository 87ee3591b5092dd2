"""Errors that follow from reading «1,000» as one, where a thousand was meant."""

from collections.abc import Callable, Iterator
from itertools import islice

from kvreport.inputs.numerals import two_way_sign
from kvreport.inputs.problems import Flaw, quoted

#: Each doubtful number costs one more validation of the table.
_MOST_TRIED = 8


def _doubtful(value: object) -> Iterator[str]:
    if isinstance(value, str) and two_way_sign(value):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _doubtful(item)


def _as_thousands(text: str) -> str:
    return text.replace(two_way_sign(text) or "", "", 1)


def _reread(value: object, texts: list[str]) -> object:
    if isinstance(value, dict):
        return {key: _reread(item, texts) for key, item in value.items()}
    if isinstance(value, list):
        return [_reread(item, texts) for item in value]
    return _as_thousands(value) if isinstance(value, str) and value in texts else value


def _explanation(text: str) -> str:
    sign = "запятая" if two_way_sign(text) == "," else "точка"
    return f"в {quoted(text)} {sign} прочитана как десятичная: если это тысячи, напишите {quoted(_as_thousands(text))}"


def with_separators_named(raw: object, flaws: list[Flaw], flaws_of: Callable[[object], list[Flaw]]) -> list[Flaw]:
    """The flaws of `raw`, of which those that go away when a number is read as thousands say so."""
    texts = list(islice(dict.fromkeys(_doubtful(raw)), _MOST_TRIED)) if flaws else []
    trials = [[text] for text in texts]
    if len(texts) > 1:
        trials.append(texts)
    causes: dict[Flaw, list[str]] = {}
    for trial in trials:
        remaining = {flaw.path for flaw in flaws_of(_reread(raw, trial))}
        for flaw in flaws:
            if flaw.path not in remaining:
                causes.setdefault(flaw, trial)
    return [Flaw(flaw.path, "; ".join([flaw.message, *map(_explanation, causes.get(flaw, []))])) for flaw in flaws]
