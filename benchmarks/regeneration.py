"""How fast notes are regenerated, as ratios within one run. Every time is that of a whole command.

Usage: python benchmarks/regeneration.py [--loops 1 10 100 1000] [--rounds 3]
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from itertools import cycle, islice
from pathlib import Path
from statistics import median

import psutil

from kvreport.methods.registry import METHODS

KVREPORT = [sys.executable, "-m", "kvreport"]
#: One document of more loops than this takes many minutes and gigabytes, and no target needs it.
LARGEST_BASELINE = 100
NAMES = ("baseline", "cold", "one edited", "unchanged", "calc", "diff")
TARGETS = (
    ("1 calc", "import weasyprint", 1),
    ("100 cold", "100 baseline", 0.35),
    ("100 one edited", "100 cold", 0.12),
    ("100 unchanged", "100 cold", 0.05),
    ("1000 cold", "100 cold", 11),
    ("1000 calc", "100 cold", 0.25),
    ("1000 diff", "100 cold", 0.25),
)


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float


def memory(process: psutil.Process) -> int:
    """Of a process and its workers together."""
    total = 0
    with suppress(psutil.Error):
        for member in (process, *process.children(recursive=True)):
            total += member.memory_info().rss
    return total


def once(command: list[str]) -> Run:
    start, peak = time.perf_counter(), 0
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    watched, sampled = psutil.Process(process.pid), start
    while process.poll() is None:
        time.sleep(0.005)
        if time.perf_counter() - sampled > 0.25:
            peak, sampled = max(peak, memory(watched)), time.perf_counter()
    if process.returncode:
        raise SystemExit(f"status {process.returncode} from {command}")
    return Run(time.perf_counter() - start, peak / 2**20)


def case_text(count: int, edit: int = 0) -> str:
    """The starter loops of all the methods in turn. `edit` lowers the first loop's flow by that many per cent."""
    loops = []
    for number, method in enumerate(islice(cycle(METHODS.values()), count), 1):
        keys = {**method.starter, "tag": f'"К-{number}"', "method": f'"{method.id}"'}
        if number == 1:
            keys["flow"] = re.sub(
                r"\d+", lambda digits: f"{int(digits[0]) * (1 - edit / 100):g}", keys["flow"], count=1
            )
        loops.append("[[loop]]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items()))
    return "\n".join(loops)


def measure(count: int, folder: Path) -> dict[str, Run]:
    """Each command once, by names such as "100 cold"."""
    case, cache = folder / f"loops-{count}.toml", folder / "cache"
    os.environ["KVREPORT_CACHE_DIR"] = str(cache)
    shutil.rmtree(cache, ignore_errors=True)
    case.write_text(case_text(count), "utf-8")
    build = [*KVREPORT, "build", str(case), "-o", str(folder)]
    runs = {"cold": once(build), "unchanged": once(build)}
    case.write_text(case_text(count, edit=1), "utf-8")
    runs["one edited"] = once(build)
    runs["calc"] = once([*KVREPORT, "calc", str(case)])
    runs["diff"] = once([*KVREPORT, "diff", str(case), "-o", str(folder)])
    if count <= LARGEST_BASELINE:
        script = Path(__file__).with_name("baseline.py")
        runs["baseline"] = once([sys.executable, str(script), str(case), str(folder / "baseline.pdf")])
    return {f"{count} {name}": run for name, run in runs.items()}


def print_times(rounds: list[dict[str, Run]], counts: list[int], folder: Path) -> None:
    print(f"| Loops | {', s | '.join(NAMES)}, s | Cold, MB of memory | File, MB |\n|{'---|' * (len(NAMES) + 3)}")
    for count in counts:
        keys = (f"{count} {name}" for name in NAMES)
        cells = (f"{median(runs[key].seconds for runs in rounds):.1f}" if key in rounds[0] else "" for key in keys)
        peak = max(runs[f"{count} cold"].megabytes for runs in rounds)
        size = (folder / f"loops-{count}.pdf").stat().st_size / 2**20
        print(f"| {count} | {' | '.join(cells)} | {peak:.0f} | {size:.1f} |")


def print_ratios(rounds: list[dict[str, Run]]) -> None:
    print("\n| Ratio | Median | Range | Target |\n|---|---|---|---|")
    for measured, against, target in TARGETS:
        if measured in rounds[0] and against in rounds[0]:
            ratios = [runs[measured].seconds / runs[against].seconds for runs in rounds]
            verdict = f"{median(ratios):.3f}{'' if median(ratios) <= target else ', missed'}"
            print(f"| {measured} / {against} | {verdict} | {min(ratios):.3f} to {max(ratios):.3f} | ≤ {target} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--loops", type=int, nargs="+", default=[1, 10, 100, 1000])
    parser.add_argument("--rounds", type=int, default=3, help="a machine's speed drifts, so ratios are per round")
    options = parser.parse_args()
    # An installed package has its bytecode: one round of one loop writes it, and is not counted.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    rounds = []
    with tempfile.TemporaryDirectory() as name:
        measure(1, folder := Path(name))
        for number in range(1, options.rounds + 1):
            print(f"round {number} of {options.rounds}", file=sys.stderr)
            rounds.append({"import weasyprint": once([sys.executable, "-c", "import weasyprint"])})
            for count in options.loops:
                rounds[-1] |= measure(count, folder)
        print_times(rounds, options.loops, folder)
    print_ratios(rounds)


if __name__ == "__main__":
    main()
