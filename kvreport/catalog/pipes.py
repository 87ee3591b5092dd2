"""The DN of a steel pipe from its outer diameter."""

#: mm, by DN: the customary welded pipe, and that of ГОСТ 3262-75, table 1.
_OUTER_DIAMETERS: dict[int, tuple[float, ...]] = {
    10: (14,),
    15: (18, 21.3),
    20: (25, 26.8),
    25: (32, 33.5),
    32: (38, 42.3),
    40: (45, 48),
    50: (57, 60),
    65: (76, 75.5),
    80: (89, 88.5),
    90: (101.3,),
    100: (108, 114),
    125: (133, 140),
    150: (159, 165),
    200: (219,),
    250: (273,),
    300: (325,),
    350: (377,),
    400: (426,),
    500: (530,),
    600: (630,),
    700: (720,),
    800: (820,),
    1000: (1020,),
    1200: (1220,),
}


def pipe_dn(outer_diameter: float) -> int:
    """A diameter that no standard has counts as the nearest that one has."""
    return min(_OUTER_DIAMETERS, key=lambda dn: min(abs(size - outer_diameter) for size in _OUTER_DIAMETERS[dn]))
