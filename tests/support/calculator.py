"""A pocket calculator: reads a formula as it is printed and knows nothing of the tree behind it."""

import math
import re
from decimal import Decimal

_TOKEN = re.compile(r"\s*(\d+(?:,\d+)?|[a-z]+|\S)")
_FUNCTIONS = {"ln": math.log, "lg": math.log10, "abs": abs, "min": min, "max": max}
_CONSTANTS = {"π": math.pi, "e": math.e}


class _Reader:
    def __init__(self, text):
        self.tokens = _TOKEN.findall(text)[::-1]

    def take(self, *wanted):
        return self.tokens.pop() if self.tokens and self.tokens[-1] in wanted else None

    def closed(self, value, closer):
        assert self.take(closer), f"expected {closer}"
        return value

    def sum(self):
        value = -self.product() if self.take("−") else self.product()
        while sign := self.take("+", "−"):
            value += self.product() if sign == "+" else -self.product()
        return value

    def product(self):
        value = self.power()
        while self.take("·"):
            value *= self.power()
        return value

    def power(self):
        value = self.atom()
        return value ** self.group() if self.take("^") else value

    def group(self):
        """What a fraction's rule, a radical or a raised position holds together."""
        assert self.take("{")
        return self.closed(self.sum(), "}")

    def atom(self):
        if self.tokens[-1] == "{":
            numerator = self.group()
            assert self.take("/")
            return numerator / self.group()
        token = self.tokens.pop()
        if token == "(":
            return self.closed(self.sum(), ")")
        if token == "√":
            return math.sqrt(self.group())
        if token in _FUNCTIONS:
            assert self.take("(")
            arguments = [self.sum()]
            while self.take(";"):
                arguments.append(self.sum())
            return self.closed(_FUNCTIONS[token](*arguments), ")")
        return _CONSTANTS[token] if token in _CONSTANTS else float(token.replace(",", "."))


def calculate(text):
    reader = _Reader(text)
    value = reader.sum()
    assert not reader.tokens, f"cannot read {text}"
    return value


def last_digit(text):
    """One unit of the fourth significant figure of a printed result, or of its last one if it has more."""
    mantissa, _, power = text.replace("−", "-").replace(",", ".").partition("·10^")
    number = Decimal(mantissa).scaleb(int(power.strip("{}") or 0))
    return 10.0 ** min(number.adjusted() - 3, number.as_tuple().exponent)
