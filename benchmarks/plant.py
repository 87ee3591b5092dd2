"""`kvreport calc` of a whole substation beside that of one loop, as whole commands. It may take twice as long.

The two run in turn. A ratio is taken within its round, and the median is printed.

Usage: python -m benchmarks.plant [CASE] [--rounds 9]
"""

import argparse
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.regeneration import maker_loops, seconds

SHOWCASE = Path(__file__).resolve().parent.parent / "cases" / "substation.toml"
CALC = [sys.executable, "-m", "kvreport", "calc"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("case", nargs="?", type=Path, default=SHOWCASE)
    parser.add_argument("--rounds", type=int, default=9)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "one.toml").write_text(maker_loops(1), "utf-8")
        plant, one_loop = [*CALC, str(options.case.resolve())], [*CALC, "one.toml"]
        seconds(plant, folder)  # not counted: it writes the bytecode and warms the disk
        ratios = [seconds(plant, folder) / seconds(one_loop, folder) for _ in range(options.rounds)]
    print(f"{options.case.name}: {median(ratios):.2f} times one loop, from {min(ratios):.2f} to {max(ratios):.2f}")


if __name__ == "__main__":
    main()
