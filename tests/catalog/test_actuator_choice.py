"""Choosing among the actuators of a series."""

import pytest

from kvreport import InputError
from kvreport.catalog.actuators import ActuatorOrder, Load, choose_actuator
from tests.support.series import series

ACTUATORS = """
actuator = [
  { name = "А", force = "800 Н", voltage = "220 В", signal = "three-point", fail_safe = false, dp_max.25 = "4 бар" },
  { name = "Б", force = "800 Н", voltage = "24 В", signal = "analogue", fail_safe = true, dp_max = { 25 = "4 бар" } },
  { name = "В", force = "2 кН", voltage = "24 В", signal = "analogue", fail_safe = false, dp_max = { 25 = "9 бар" } },
  { name = "Г", force = "3 кН", dp_max = { 25 = "12 бар" }, dp_diverting = { 25 = "6 бар" } },
]
"""


@pytest.mark.parametrize(
    ("load", "order", "name"),
    [
        (Load(25, 400), None, "А"),
        (Load(25, 401), None, "В"),
        (Load(25, 2000), None, "Г"),
        (Load(25, 100, diverting=True), None, "Г"),
        (Load(25, 100), {"voltage": "230 V"}, "А"),
        (Load(25, 100), {"voltage": 24, "signal": "аналоговый"}, "Б"),
        (Load(25, 100), {"voltage": "24 В", "fail_safe": False}, "В"),
        (Load(25, 500), {"fail_safe": True}, "Г"),
        (Load(25), {"signal": "analogue"}, "В"),
        (Load(25), None, None),
        (Load(32, 100), None, None),
    ],
)
def test_choice(load, order, name):
    chosen = choose_actuator(series(ACTUATORS).actuator, load, order and ActuatorOrder(**order))
    assert (chosen and chosen.name) == name


def test_an_actuator_must_name_its_sizes():
    with pytest.raises(InputError, match="к каким DN подходит привод"):
        series('[[actuator]]\nname = "А"\nforce = "800 Н"\n')
