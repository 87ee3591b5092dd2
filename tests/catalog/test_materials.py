"""Pressure and temperature ratings, against KSB's table for iron and the quoted EN 1092-1 figures for steel."""

import pytest

from kvreport.catalog.materials import cautious_rating, rating


@pytest.mark.parametrize(
    ("material", "pn", "temperature", "bar"),
    [
        (None, 25, 120, 25),
        ("grey-iron", 16, 150, 14.4),
        ("grey-iron", 16, 135, 15.2),
        ("grey-iron", 16, 300, 9.6),
        ("grey-iron", 6, 200, 4.8),
        ("ductile-iron", 16, 175, 15.1),
        ("cast-steel", 40, 200, 35.5),
    ],
)
def test_tabulated(material, pn, temperature, bar):
    assert rating(material, pn, temperature).pressure == pytest.approx(bar)


@pytest.mark.parametrize(
    ("material", "pn", "temperature"),
    [(None, 16, 121), ("bronze", 16, 130), ("ductile-iron", 25, 150), ("cast-steel", 16, 201), ("grey-iron", 16, 301)],
)
def test_nothing_is_extrapolated(material, pn, temperature):
    assert rating(material, pn, temperature) is None


def test_grey_iron_is_the_floor_for_an_unknown_body():
    assert cautious_rating(None, 25, 150).pressure == pytest.approx(22.5)
    assert cautious_rating(None, 25, 301) is None
    assert cautious_rating("brass", 16, 150) is None
