"""The worked examples of IEC 60534-8-3:2010 and IEC 60534-8-4:2015, with the data that `fluids` quotes for them."""

import math
import subprocess
import sys

import pytest

from kvreport.hydraulics.noise import NoiseSource, cavitation_onset, gas_noise, gas_regime, liquid_noise

KV_PER_CV = 0.865


@pytest.mark.parametrize(
    ("kg_s", "outlet", "cv", "valve", "pipe", "regime", "level"),
    [
        (2.22, 720, 90, 100, 203.1, 1, 92),
        (2.29, 690, 90, 100, 203.1, 2, 93),
        (2.59, 480, 90, 100, 203.1, 3, 98),
        (1.18, 420, 40, 203.1, 203.1, 4, 94),
        (1.19, 50, 40, 203.1, 203.1, 5, 97.5),
        (0.89, 50, 30, 100, 150, 5, 93.5),
    ],
    ids=range(1, 7),
)
def test_gas_examples(kg_s, outlet, cv, valve, pipe, regime, level):
    fl = 0.792 / 0.98
    source = NoiseSource(3600 * kg_s, 1000, outlet, 5.3, KV_PER_CV * cv, fl, 0.296, valve, pipe, 8)
    assert gas_regime(1 - outlet / 1000, 1.22, fl) == regime
    assert gas_noise(source, 1.22, math.sqrt(1.22 * 8314 * 450 / 19.8)) == pytest.approx(level, abs=0.5)


@pytest.mark.parametrize("valve", [100, 150])
def test_the_expanders_noise_goes_on_where_the_library_drops_it(valve):
    def level(mach_in_pipe):
        mass_flow = mach_in_pipe * 480 * 4.5 * math.pi / 4 * 0.16**2 * 3600
        return gas_noise(NoiseSource(mass_flow, 1000, 900, 5, 700, 0.9, 0.46, valve, 160, 4.5), 1.3, 480)

    # Just above Mach 0.3 the library adds the expander itself, which here is much the louder source.
    assert level(0.2999) == pytest.approx(level(0.3001), abs=0.05)


def water(kg_s, outlet):
    return NoiseSource(3600 * kg_s, 1000, outlet, 997, KV_PER_CV * 90, 0.92, 0.42, 100, 107.1, 3.6)


@pytest.mark.parametrize(
    ("kg_s", "outlet", "level"), [(30, 800, 65.5), (40, 650, 81.6)], ids=["turbulent", "cavitating"]
)
def test_liquid_examples(kg_s, outlet, level):
    assert cavitation_onset(KV_PER_CV * 90, 0.92, 0.42) == pytest.approx(0.254, abs=0.002)
    assert liquid_noise(water(kg_s, outlet), 2.32) == pytest.approx(level, abs=0.15)


def test_flashing_is_outside_the_standard():
    with pytest.raises(ValueError, match="flashes"):
        liquid_noise(water(40, 650), 700)


def test_the_library_is_imported_only_when_needed():
    code = "import sys, kvreport, kvreport.hydraulics.noise; sys.exit('fluids' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
