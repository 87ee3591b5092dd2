"""One hot-water loop whose keys a test changes, and what its checks require."""

from kvreport.formula.text import plain
from tests.support.cases import calculated, check


def case(catalog="ldm-rv113", method="two-way", tail="", **keys):
    keys = {"flow": '"24 м³/ч"', "temperature": '"90 °C"', "p_in": '"6 бар изб."', "dp_valve": '"80 кПа"', **keys}
    keys = {"tag": '"К"', "method": f'"{method}"', "catalog": catalog and f'"{catalog}"', **keys}
    return "[[loop]]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items() if value) + tail


def loop(*arguments, **keys):
    return calculated(case(*arguments, **keys)).loops[0]


def spaced(text):
    return plain(text).replace("\u00a0", " ")


def required(result, check_id):
    found = check(result, check_id)
    return found.status, spaced(found.requirement)


STEAM = {"method": "iec", "medium": '"steam"', "flow": '"2 т/ч"', "temperature": None, "dp_valve": '"2 бар"'}
CIRCUIT = {"dp_valve": None, "dp_available": '"100 кПа"', "losses": '{ system = "20 кПа" }'}
