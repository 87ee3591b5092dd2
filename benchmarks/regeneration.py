"""`kvreport build` beside Typst on the same note, as ratios within one run. Every time is that of a whole command.

Typst gets the note's text, formulas and tables through its DOCX and pandoc, with the charts already drawn, and sets
no frames. So it is a floor for the typesetting alone. A round runs Typst, a build with an empty cache, a build after
the first flow is edited, a build with nothing changed, and the import of the libraries that a build cannot do without.
A ratio is taken within its round; medians are printed.

Usage: python benchmarks/regeneration.py [--rounds 3] [--cases substation 100] [--memory 1000]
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
import pypandoc

CASES = Path(__file__).resolve().parent / "cases"
BUILD = [sys.executable, "-m", "kvreport", "build", "case.toml", "-o", "."]
TYPST = [sys.executable, "-c", "import typst; typst.compile('peer.typ', output='peer.pdf')"]
LIBRARIES = [sys.executable, "-c", "import jinja2, matplotlib.ticker, pikepdf, pydantic.main, typer, weasyprint"]
#: The most that a build may take, in multiples of Typst's time.
TARGETS = {("substation", "cold"): 8, ("substation", "edited"): 4, ("100", "cold"): 3, ("100", "edited"): 0.5}
MEMORY_LIMIT = 1024  # MB
_FLOW = re.compile(r'(?m)^((?:flow|heat_load) = ")(\d+)(?:,(\d+))?')


@dataclass(frozen=True)
class Round:
    """Seconds."""

    typst: float
    builds: dict[str, float]


def maker_loops(count: int) -> str:
    """The loops of makers.toml in turn. No two have the same flow, so none can reuse the work done for another."""
    head, *samples = (CASES / "makers.toml").read_text("utf-8").split("[[loop]]")
    loops = []
    for number, sample in enumerate(islice(cycle(samples), count), 1):
        flow = _FLOW.search(sample)
        lowered = float(f"{flow[2]}.{flow[3] or 0}") * (1 - 0.1 * number / count)
        text = sample.replace(flow[0], flow[1] + f"{lowered:.4f}".replace(".", ","))
        loops.append(re.sub(r'tag = ".*"', f'tag = "К-{number}"', text))
    return "[[loop]]".join([head, *loops])


def case_text(name: str) -> str:
    return maker_loops(int(name)) if name.isdecimal() else (CASES / f"{name}.toml").read_text("utf-8")


def environment(folder: Path) -> dict[str, str]:
    """An installed package has its bytecode, so writing it is allowed."""
    return os.environ | {"KVREPORT_CACHE_DIR": str(folder / "cache"), "PYTHONDONTWRITEBYTECODE": ""}


def seconds(command: list[str], folder: Path) -> float:
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, env=environment(folder), capture_output=True, check=False)
    elapsed = time.perf_counter() - start
    # A note with a failed loop, which is status 1, is still a whole note.
    if done.returncode not in (0, 1) or b"Traceback" in done.stderr:
        raise SystemExit(done.stderr.decode(errors="replace")[-2000:])
    return elapsed


def one_round(text: str, folder: Path) -> Round:
    shutil.rmtree(folder / "cache", ignore_errors=True)
    (folder / "case.toml").write_text(text, "utf-8")
    typst = seconds(TYPST, folder)
    cold = seconds(BUILD, folder)
    (folder / "case.toml").write_text(_FLOW.sub(r"\1\2,\g<3>01", text, count=1), "utf-8")
    edited = seconds(BUILD, folder)
    unchanged, libraries = seconds(BUILD, folder), seconds(LIBRARIES, folder)
    return Round(typst, {"cold": cold, "edited": edited, "unchanged": unchanged, "libraries alone": libraries})


def compare(name: str, rounds: int, folder: Path) -> list[str]:
    """The rows of the table for one case."""
    text = case_text(name)
    (folder / "case.toml").write_text(text, "utf-8")
    seconds([*BUILD, "--format", "docx"], folder)
    seconds([pypandoc.get_pandoc_path(), "case.docx", "--extract-media=media", "-o", "peer.typ"], folder)
    measured = [one_round(text, folder) for _ in range(rounds)]
    title = f"{name} loops" if name.isdecimal() else name.capitalize()
    rows = []
    for build in measured[0].builds:
        ratios = [one.builds[build] / one.typst for one in measured]
        own, typst = median(one.builds[build] for one in measured), median(one.typst for one in measured)
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        rows.append(f"| {title}, {build} | {own:.1f} | {typst:.2f} | {median(ratios):.2f} | {spread} |")
        if median(ratios) > TARGETS.get((name, build), float("inf")):
            print(f"{title}, {build}: over the target of {TARGETS[name, build]}", file=sys.stderr)
    return rows


def megabytes(process: psutil.Process) -> float:
    """Of a process and its workers together. Pages that they share are counted in each."""
    total = 0
    with suppress(psutil.Error):
        for member in (process, *process.children(recursive=True)):
            total += member.memory_info().rss
    return total / 2**20


def peak_memory(loops: int, folder: Path) -> str:
    (folder / "case.toml").write_text(maker_loops(loops), "utf-8")
    shutil.rmtree(folder / "cache", ignore_errors=True)
    start, peak = time.perf_counter(), 0.0
    process = psutil.Popen(
        BUILD, cwd=folder, env=environment(folder), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    while process.poll() is None:
        peak = max(peak, megabytes(process))
        time.sleep(0.1)
    if process.returncode not in (0, 1):
        raise SystemExit(f"the build of {loops} loops ended with status {process.returncode}")
    if peak > MEMORY_LIMIT:
        print(f"memory is over the limit of {MEMORY_LIMIT} MB", file=sys.stderr)
    elapsed, size = time.perf_counter() - start, (folder / "case.pdf").stat().st_size / 2**20
    return f"{loops} loops, cold: {elapsed:.0f} s, {peak:.0f} MB of memory, a file of {size:.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cases", nargs="+", default=["substation", "100"], help="substation, or a number of loops")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--memory", type=int, metavar="LOOPS", help="instead, the peak memory of one cold build")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # Not counted: it writes the bytecode and warms the disk.
        (folder / "case.toml").write_text(maker_loops(6), "utf-8")
        seconds(BUILD, folder)
        if options.memory:
            print(peak_memory(options.memory, folder))
            return
        print("| Build | kvreport, s | Typst, s | Multiple of Typst | Range |\n|---|---|---|---|---|")
        for case in options.cases:
            (own := folder / case).mkdir()
            print(*compare(case, options.rounds, own), sep="\n", flush=True)


if __name__ == "__main__":
    main()
