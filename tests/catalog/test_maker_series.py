"""The bundled LDM, Теплосила and Danfoss files against the figures of their sources."""

import pytest

import kvreport
from kvreport.catalog.valve import Service, configure

LIBRARY = kvreport.load_catalogs()

RDT = (
    "15: 0.25 0.4 0.63 1 1.6 2.5 4; 20: 2.5 4 6.3 8; 25: 4 6.3 8 10; 32: 6.3 10 12.5 16; 40: 10 16 20 25; "
    "50: 16 20 25 32 40; 65: 25 32 40 50 63; 80: 32 40 63 80 100; 100: 63 80 100 125 160; 125: 100 125 160 200; "
    "150: 160 200 250 280; 200: 250 300 360 450 500 560 630"
)
RDT_FAMILY = ["teplosila-rdt-p", "teplosila-rdt-s", "teplosila-rdt-b"]
SIZES = {
    "ldm-rd103": "15: 2; 20: 3.2; 25: 5; 32: 8; 40: 12.5; 50: 20",
    "ldm-rd122": "15: 5 2.5 1.6 1 0.63; 20: 8; 25: 10; 32: 15; 40: 21; 50: 32",
    "ldm-rv111": "15: 4 2.5 1.6 1 0.63 0.4 0.25 0.16; 20: 6.3; 25: 10; 32: 16; 40: 25",
    "ldm-rv113": "50: 40; 65: 63; 80: 100; 100: 160; 125: 250; 150: 360",
    **dict.fromkeys(RDT_FAMILY, RDT),
    "teplosila-trv": (
        "15: 0.16 0.25 0.4 0.63 1 1.6 2.5 4; 20: 1.6 2.5 4 6.3; 25: 2.5 4 6.3 8 10; 32: 6.3 8 10 12.5 16; "
        "40: 10 12.5 16 20 25; 50: 10 12.5 16 20 25 32 40; 65: 25 32 40 50 63; 80: 40 63 80 100; "
        "100: 63 80 100 125 160; 125: 100 125 160 200 250; 150: 100 160 200 250 300; 200: 250 300 360 450 500 630"
    ),
    "teplosila-trv3": (
        "15: 0.63 1.25 1.6 2.5 4; 20: 4 5 6.3; 25: 6.3 8 10; 32: 10 12.5 16; 40: 16 20 25; 50: 25 31.5 40; 65: 50 63; "
        "80: 80 100; 100: 125 160; 125: 200 250; 150: 320 350 400; 200: 500 560"
    ),
    "danfoss-vfm2": (
        "15: 0.25 0.4 0.63 1 1.6 2.5 4; 20: 6.3; 25: 10; 32: 16; 40: 25; 50: 40; "
        "65: 63; 80: 100; 100: 160; 125: 250; 150: 400; 200: 630; 250: 900"
    ),
    "danfoss-vm2": "15: 0.25 0.4 0.63 1 1.6 2.5 4; 20: 4 6.3; 25: 6.3 8; 32: 10; 40: 16; 50: 25",
    "ridan-vfs2r": (
        "15: 0.63 1 1.6 2.5 4; 20: 6.3; 25: 10; 32: 16; 40: 25; 50: 40; 65: 55; 80: 100; 100: 160; 125: 250; "
        "150: 320; 200: 450"
    ),
    "adl-km125f": "15: 4; 20: 5; 25: 9; 32: 15; 40: 22; 50: 40",
    "adl-km225f": "65: 63; 80: 90; 100: 136; 125: 230; 150: 316; 200: 555; 250: 1000; 300: 1600",
    "siemens-mvf461h": "15: 0.6 1.5 3; 20: 5; 25: 8; 32: 12; 40: 20; 50: 30",
    "belimo-h5b": "15: 0.63 1 1.6 2.5 4; 20: 6.3; 25: 10; 32: 16; 40: 25; 50: 40",
    **dict.fromkeys(["teplosila-rdt-h", "teplosila-rdt-ph"], RDT.partition("; 200:")[0]),
    "danfoss-vf3": (
        "15: 0.63 1 1.6 2.5 4; 20: 6.3; 25: 10; 32: 16; 40: 25; 50: 40; 65: 63; 80: 100; 100: 145; 125: 220; 150: 320"
    ),
    "danfoss-vfs2": "15: 0.4 0.63 1 1.6 2.5 4; 20: 6.3; 25: 10; 32: 16; 40: 25; 50: 40; 65: 63; 80: 100; 100: 145",
    "danfoss-afp-vfg2": (
        "15: 4; 20: 6.3; 25: 8; 32: 16; 40: 20; 50: 32; 65: 50; 80: 80; 100: 125; 125: 160; "
        "150: 280; 200: 320; 250: 400"
    ),
}
TEPLOSILA = [*RDT_FAMILY, "teplosila-rdt-classic", "teplosila-trv", "teplosila-trv3"]
Z = {15: 0.6, 20: 0.6, 25: 0.6, 32: 0.55, 40: 0.55, 50: 0.5, 65: 0.5, 80: 0.45, 100: 0.4, 125: 0.35, 150: 0.3, 200: 0.2}
UP_TO_100 = (15, 20, 25, 32, 40, 50, 65, 80, 100)


def pairs(text):
    rows = (row.split(":") for row in text.split(";"))
    return [(int(dn), float(kvs)) for dn, row in rows for kvs in row.split()]


def sizes(series_id):
    return sorted((size.dn, size.kvs) for size in LIBRARY[series_id].sizes)


def valves(series_id):
    series = LIBRARY[series_id]
    return [configure(series, size, Service(series.kinds[0]), {}) for size in series.sizes]


def choices(series_id, key):
    return next(option.choices for option in LIBRARY[series_id].option if option.key == key)


def kpa(bounds):
    return tuple(round(bound.value, 6) for bound in bounds)


@pytest.mark.parametrize("series_id", SIZES)
def test_sizes(series_id):
    assert sizes(series_id) == sorted(pairs(SIZES[series_id]))


def test_the_classic_rdt_lacks_the_later_sizes():
    later = [(20, 8), (50, 40), (65, 63), (100, 80)]
    assert sizes("teplosila-rdt-classic") == [size for size in pairs(RDT) if size[0] != 200 and size not in later]


@pytest.mark.parametrize(
    ("series_id", "kinds"),
    [
        ("ldm-rd103", {"pressure-reducer"}),
        ("ldm-rd122", {"dp-regulator"}),
        ("ldm-rv111", {"two-way", "three-way"}),
        ("ldm-rv113", {"two-way", "three-way"}),
        ("teplosila-rdt-p", {"pressure-reducer"}),
        ("teplosila-rdt-s", {"back-pressure"}),
        ("teplosila-rdt-b", {"overflow"}),
        ("teplosila-trv", {"two-way"}),
        ("teplosila-trv3", {"three-way"}),
        ("danfoss-vfm2", {"two-way"}),
        ("danfoss-vfs2", {"two-way"}),
        ("danfoss-vf3", {"three-way"}),
        ("danfoss-afp-vfg2", {"dp-regulator"}),
    ],
)
def test_kinds(series_id, kinds):
    assert set(LIBRARY[series_id].kinds) == kinds


@pytest.mark.parametrize("series_id", TEPLOSILA)
def test_teplosila_limits(series_id):
    for valve in valves(series_id):
        assert (valve.traits.z, valve.traits.pn, valve.traits.t_max.value) == (Z[valve.dn], 16, 150)
        assert (valve.traits.characteristic, valve.traits.rangeability) == (None, None)
    higher = [(c.pn, c.dn) for option in LIBRARY[series_id].option for c in option.choices if c.pn and c.pn > 16]
    assert higher == ([] if series_id == "teplosila-trv3" else [(25, UP_TO_100)])
    assert LIBRARY[series_id].trust == "maker-program"
    assert "TeplosilaWeb" in LIBRARY[series_id].citations[-1].source.entry


RDT_RANGES = [
    *[("0.1", 8, 90), ("1.1", 16, 180), ("1.2", 24, 300), ("1.3", 40, 480)],
    *[("2.1", 50, 580), ("2.2", 90, 1000), ("2.3", 140, 1580)],
]
RANGES = {
    **dict.fromkeys(RDT_FAMILY, RDT_RANGES),
    "teplosila-rdt-classic": [
        *[("1", 20, 160), ("1", 60, 300), ("1", 100, 450), ("2", 70, 350), ("2", 200, 650), ("2", 300, 900)]
    ],
    "ldm-rd103": [("1", 25, 100), ("2", 80, 300), ("3", 200, 650), ("4", 300, 1000)],
}


@pytest.mark.parametrize("series_id", RANGES)
def test_setting_ranges(series_id):
    assert [(choice.printed, *kpa(choice.setting)) for choice in choices(series_id, "range")] == RANGES[series_id]


def test_afp_ranges():
    found = [(choice.printed.split()[0], *kpa(choice.setting)) for choice in choices("danfoss-afp-vfg2", "range")]
    assert found == [("AFP", 5, 35), ("AFP", 10, 70), ("AFP", 15, 150), ("AFP-9", 50, 300), ("AFP-9", 100, 600)]
    for dn, offered in ((125, [16, 25, 40]), (150, [16, 40]), (250, [16, 40])):
        assert [choice.pn for choice in choices("danfoss-afp-vfg2", "pn") if dn in (choice.dn or [dn])] == offered


@pytest.mark.parametrize(
    ("dns", "expected"),
    [
        ((15, 20, 25), {"11": (10, 10), "22": (15, 60), "23": (30, 210), "24": (60, 400)}),
        (
            (32, 40, 50),
            {"10": (10, 10), "11": (20, 20), "20": (15, 60), "22": (25, 70), "23": (40, 220), "24": (70, 420)},
        ),
    ],
)
def test_rd122_ranges(dns, expected):
    expected = expected | {"33": (150, 550), "34": (220, 1000), "43": (150, 550), "44": (220, 1000)}
    for dn in dns:
        offered = [choice for choice in choices("ldm-rd122", "range") if dn in (choice.dn or [dn])]
        assert {choice.name: kpa(choice.setting) for choice in offered} == expected
        limits = {choice.name: choice.dp_working.value for choice in offered if choice.dp_working}
        assert limits == ({} if dn < 32 else {"10": 200, "20": 200})


@pytest.mark.parametrize("series_id", ["ldm-rd122", "ldm-rv111"])
def test_ldm_numbers_the_trims_of_a_dn_from_the_largest(series_id):
    listed = pairs(SIZES[series_id])
    columns = {(dn, kvs): str([k for d, k in listed if d == dn].index(kvs) + 1) for dn, kvs in listed}
    assert {(size.dn, size.kvs): size.code for size in LIBRARY[series_id].sizes} == columns


@pytest.mark.parametrize(
    ("series_id", "pn", "classes"),
    [
        ("ldm-rd103", 16, [40]),
        ("ldm-rd122", 25, [40, 50, 150]),
        ("ldm-rv111", 16, [40, 150]),
        ("ldm-rv113", 16, [40, 150]),
    ],
)
def test_ldm_classes(series_id, pn, classes):
    assert [choice.pn for choice in choices(series_id, "pn")] == [pn]
    assert [choice.t_max.value for choice in choices(series_id, "temperature")] == classes
    assert LIBRARY[series_id].margin_band == (1.1, 1.3)


def test_rv111_drops_and_characteristics():
    found = {v.dn: (v.traits.dp_max.value, v.traits.characteristic, v.traits.rangeability) for v in valves("ldm-rv111")}
    spline, linear = ("LDMspline", 50), ("linear", 50)
    assert found == {15: (400, *spline), 20: (350, *spline), 25: (200, *spline), 32: (110, *linear), 40: (60, *linear)}
    assert valves("ldm-rv111")[-1].curve.law.capacity(0.5) == pytest.approx(0.0183 + 0.9817 / 2)


@pytest.mark.parametrize("series_id", ["ldm-rv111", "ldm-rv113"])
def test_ldm_spline(series_id):
    assert valves(series_id)[0].curve.law.coefficients == (0.0183, 0.269, -0.380, 1.096, -0.194, -0.265, 0.443)


#: The closing drop in bar by DN.
ACTUATORS = {
    "ldm-rv113": {
        ("Siemens", 700): "50: 1.7; 65: 1; 80: 0.6",
        ("Belimo", 800): "50: 2.1; 65: 1.3; 80: 0.8",
        ("Belimo", 1600): "50: 5.5; 65: 3.3; 80: 2.2",
        ("Ekorex", 2000): "50: 7.2; 65: 4.4; 80: 2.9; 100: 1.6; 125: 1; 150: 0.7",
        ("Ekorex", 3200): "50: 12.3; 65: 7.5; 80: 5; 100: 3; 125: 1.9; 150: 1.3",
        ("Ekorex", 4000): "50: 15.7; 65: 9.6; 80: 6.4; 100: 4; 125: 2.5; 150: 1.8",
        ("LDM", 2000): "50: 7.2; 65: 4.4; 80: 2.9; 100: 1.6; 125: 1; 150: 0.7",
        ("LDM", 2500): "50: 9.4; 65: 5.7; 80: 3.8; 100: 2.2; 125: 1.4; 150: 1",
    },
    "teplosila-trv": {
        ("TSL-1600", 1600): "15: 16; 20: 16; 25: 16; 32: 16; 40: 16; 50: 16",
        ("TSL-2200", 2200): "65: 16; 80: 16; 100: 16",
        ("TSL-3000", 3000): "125: 16; 150: 16; 200: 16",
    },
    "teplosila-trv3": {
        ("TSL-1600", 1600): "15: 16; 20: 16; 25: 16; 32: 14; 40: 8; 50: 5.8",
        ("TSL-2200", 2200): "65: 6; 80: 4.2; 100: 2.6",
        ("TSL-3000", 3000): "125: 2.5; 150: 1.5",
        ("TW5000-XD220", 5000): "200: 1.5",
        ("TSL-6000", 6000): "200: 2",
    },
}


@pytest.mark.parametrize("series_id", ACTUATORS)
def test_actuators(series_id):
    """Every model of a family closes alike."""
    found = {
        (("-".join(actuator.name.split("-")[:2]), actuator.force.value), bars(actuator.dp_max))
        for actuator in LIBRARY[series_id].actuator
        if actuator.dp_max
    }
    assert found == {(key, tuple(pairs(text))) for key, text in ACTUATORS[series_id].items()}


def bars(drops):
    return tuple((dn, round(drop.value / 100, 6)) for dn, drop in drops.items())


@pytest.mark.parametrize(
    ("model", "drops"),
    [
        ("TSL-1600-25-2M-230-IP67", ""),
        ("TSL-1600-25-2M-24-IP67", "15: 8; 20: 8; 25: 8; 32: 7; 40: 4; 50: 2.9"),
        ("TSL-2200-25-1S-230-IP67", "15: 8; 20: 8; 25: 8; 32: 8; 40: 6; 50: 4"),
        ("TSL-3000-40-1S-230-IP67", "65: 4.5; 80: 2.75; 100: 1.75"),
        ("TSL-3000-40-1RS-230-IP67", "65: 4.5; 80: 2.75; 100: 1.75; 125: 1.25; 150: 0.75"),
        ("TSL-6000-60-1-230-IP67", "125: 2.5; 150: 1.5; 200: 1"),
    ],
)
def test_diverting_drops(model, drops):
    (actuator,) = (actuator for actuator in LIBRARY["teplosila-trv3"].actuator if actuator.name == model)
    assert list(bars(actuator.dp_diverting)) == (pairs(drops) if drops else [])


@pytest.mark.parametrize(
    ("series_id", "expected"),
    [
        ("danfoss-vfm2", lambda dn: (16, 150, "equal-percentage", 100) if dn >= 65 else (None,) * 4),
        ("danfoss-vf3", lambda dn: (16, 200 if dn >= 125 else 130, None, None)),
        ("danfoss-vfs2", lambda dn: (25, 200, "equal-percentage", 100 if dn >= 20 else None)),
        ("danfoss-vm2", lambda dn: (25, 150, None, 50)),
        ("danfoss-afp-vfg2", lambda dn: (16, 150, None, None)),
        ("ridan-vfs2r", lambda dn: (None,) * 4),
        ("adl-km225f", lambda dn: (None,) * 4),
        ("siemens-mvf461h", lambda dn: (16, None, "linear", None)),
        ("belimo-h5b", lambda dn: (16, 120, "equal-percentage", 100 if dn >= 20 else 50)),
    ],
)
def test_a_series_states_only_what_its_source_gives(series_id, expected):
    for valve in valves(series_id):
        traits = valve.traits
        t_max = traits.t_max and traits.t_max.value
        assert (traits.pn, t_max, traits.characteristic, traits.rangeability) == expected(valve.dn)
        assert bool(traits.z) == (series_id in ("danfoss-vfm2", "danfoss-afp-vfg2"))


def test_every_series_says_how_far_it_can_be_trusted():
    assert [series.id for series in LIBRARY.values() if series.trust is None] == []
