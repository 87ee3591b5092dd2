"""How fast notes are regenerated, as ratios within one run. Every time is that of a whole command.

Usage: python benchmarks/regeneration.py [--loops 1 10 100 1000]
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import cycle, islice
from pathlib import Path

import psutil

from kvreport.methods.registry import METHODS

KVREPORT = [sys.executable, "-m", "kvreport"]
#: One document of more loops than this takes many minutes and gigabytes, and no target needs it.
LARGEST_BASELINE = 100
#: A command is repeated, up to three times, until this many seconds are spent; the quickest run counts.
REPEAT_FOR = 20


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


def best(command: list[str], prepare: Callable[[int], object] = lambda attempt: None) -> Run:
    runs: list[Run] = []
    while len(runs) < 3 and sum(run.seconds for run in runs) < REPEAT_FOR:
        prepare(len(runs))
        runs.append(once(command))
    return min(runs, key=lambda run: run.seconds)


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


def measure(count: int, folder: Path) -> tuple[dict[str, Run], float]:
    """The runs by name, and the size of the note in MB."""
    case, cache = folder / f"loops-{count}.toml", folder / "cache"
    os.environ["KVREPORT_CACHE_DIR"] = str(cache)
    case.write_text(case_text(count), "utf-8")
    build = [*KVREPORT, "build", str(case), "-o", str(folder)]
    runs = {"cold": best(build, lambda _: shutil.rmtree(cache, ignore_errors=True))}
    runs["unchanged"] = best(build)
    runs["one edited"] = best(build, lambda attempt: case.write_text(case_text(count, attempt + 1), "utf-8"))
    runs["calc"] = best([*KVREPORT, "calc", str(case)])
    runs["diff"] = best([*KVREPORT, "diff", str(case), "-o", str(folder)])
    if count <= LARGEST_BASELINE:
        script = Path(__file__).with_name("baseline.py")
        runs["baseline"] = best([sys.executable, str(script), str(case), str(folder / "baseline.pdf")])
    return runs, case.with_suffix(".pdf").stat().st_size / 2**20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--loops", type=int, nargs="+", default=[1, 10, 100, 1000])
    # An installed package has its bytecode.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    names = ("baseline", "cold", "one edited", "unchanged", "calc", "diff")
    print(f"| Loops | {', s | '.join(names)}, s | Cold, MB of memory | File, MB |\n|{'---|' * (len(names) + 3)}")
    seconds = {"import weasyprint": best([sys.executable, "-c", "import weasyprint"]).seconds}
    with tempfile.TemporaryDirectory() as folder:
        for count in parser.parse_args().loops:
            runs, size = measure(count, Path(folder))
            seconds |= {f"{count} {name}": run.seconds for name, run in runs.items()}
            cells = (f"{runs[name].seconds:.2f}" if name in runs else "" for name in names)
            print(f"| {count} | {' | '.join(cells)} | {runs['cold'].megabytes:.0f} | {size:.1f} |", flush=True)
    print("\n| Ratio | Measured | Target |\n|---|---|---|")
    for measured, against, target in (
        ("1 calc", "import weasyprint", 1),
        ("100 cold", "100 baseline", 0.35),
        ("100 one edited", "100 cold", 0.12),
        ("100 unchanged", "100 cold", 0.05),
        ("1000 cold", "100 cold", 11),
        ("1000 calc", "100 cold", 0.25),
        ("1000 diff", "100 cold", 0.25),
    ):
        if measured in seconds and against in seconds:
            ratio = seconds[measured] / seconds[against]
            print(f"| {measured} / {against} | {ratio:.3f}{'' if ratio <= target else ', missed'} | ≤ {target} |")


if __name__ == "__main__":
    main()
