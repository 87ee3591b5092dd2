"""The service under load, on the loopback interface: 20 clients, and a report worker killed midway.

Every request has a case of its own, and its answer is compared with what the library gives for that case.
Exits with 1 if an answer is lost or wrong, or a target is missed.

Usage, from the top of a checkout: python -m benchmarks.load [--seconds 30]
"""

import argparse
import http.client
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from itertools import count, cycle
from pathlib import Path
from statistics import median, quantiles

import kvreport
from tests.support.cases import calculated, one_loop
from tests.support.service import TOML, Service, running_service

#: Clients that calculate, with a pause in seconds as between keystrokes, and those that want report after report.
CALCULATING, PAUSE, REPORTING = 16, 0.25, 4
FORMS = ("pdf", "pdf", "docx", "pdf", "xlsx")
SAMPLES = 7
PDF_TARGET, CALC_TARGET = 0.4, 0.2

_numbers = count(1)


@dataclass(frozen=True)
class Exchange:
    """`form` is a report's format, or "calc". `status` is 0 if no answer came."""

    form: str
    case: str
    seconds: float
    status: int
    body: bytes

    def is_right(self) -> bool:
        result = calculated(self.case)
        if self.form == "calc":
            return bool(json.loads(self.body) == result.as_json())
        return bool(self.body == getattr(kvreport, f"render_{self.form}")(result))


def new_case() -> str:
    number = next(_numbers)
    return one_loop("dp-regulator", tag=f'"РПД-{number}"', flow=f'"{5 + number % 400 / 100:.2f} м³/ч"')


def exchanges(service: Service, forms: Iterator[str]) -> Iterator[Exchange]:
    """One client's requests, on one connection."""
    with closing(http.client.HTTPConnection(service.url.removeprefix("http://"), timeout=120)) as connection:
        for form in forms:
            case, began = new_case(), time.perf_counter()
            try:
                address = "/api/calc" if form == "calc" else f"/api/report?format={form}"
                connection.request("POST", address, case.encode(), TOML)
                response = connection.getresponse()
                status, body = response.status, response.read()
            except (OSError, http.client.HTTPException):
                status, body = 0, b""
                connection.close()
            yield Exchange(form, case, time.perf_counter() - began, status, body)


def command_seconds(folder: Path) -> float:
    """`kvreport build` as it is by default, with the cache that earlier runs have filled, on a new case."""
    (case := folder / "case.toml").write_text(new_case(), "utf-8")
    command = [sys.executable, "-m", "kvreport", "build", str(case), "-o", str(folder)]
    # Forbidden to keep its bytecode, the command would be slower than an installed one, and flatter the service.
    environment = os.environ | {"KVREPORT_CACHE_DIR": str(folder), "PYTHONDONTWRITEBYTECODE": ""}
    began = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True, env=environment)
    return time.perf_counter() - began


def alone(service: Service) -> tuple[float, list[Exchange]]:
    """The command and the idle service take turns, so that the machine's mood is the same for both."""
    with tempfile.TemporaryDirectory() as folder:
        pairs = [(command_seconds(Path(folder)), *exchanges(service, iter(["pdf"]))) for _ in range(SAMPLES)]
    return median(pair[0] for pair in pairs), [pair[1] for pair in pairs]


def under_load(service: Service, seconds: float) -> list[Exchange]:
    deadline = time.monotonic() + seconds

    def client(number: int) -> list[Exchange]:
        calculates, done = number < CALCULATING, []
        time.sleep(PAUSE * number / CALCULATING)
        for exchange in exchanges(service, cycle(["calc"] if calculates else FORMS)):
            done.append(exchange)
            if time.monotonic() > deadline:
                break
            time.sleep(PAUSE if calculates else 0)
        return done

    with ThreadPoolExecutor(CALCULATING + REPORTING) as threads:
        clients = threads.map(client, range(CALCULATING + REPORTING))
        time.sleep(seconds / 2)
        os.kill(service.workers("report")[-1], getattr(signal, "SIGKILL", signal.SIGTERM))
        return [exchange for done in clients for exchange in done]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=30, choices=range(5, 121), metavar="5..120")
    seconds = parser.parse_args().seconds
    with running_service() as service:
        command, warm = alone(service)
        loaded = under_load(service, seconds)
        service.wait_until_warm()
        redone = sum("оборвался во время задания" in line for line in service.log)

    answered = [exchange for exchange in (*warm, *loaded) if exchange.status == 200]
    lost, wrong = len(warm) + len(loaded) - len(answered), sum(not exchange.is_right() for exchange in answered)
    calcs = [exchange.seconds for exchange in loaded if exchange.form == "calc"]
    pdf, slow_calc = median(exchange.seconds for exchange in warm), quantiles(calcs, n=20)[-1]
    print(f"{os.cpu_count()} cores; {CALCULATING + REPORTING} clients for {seconds} s")
    print(f"calculations {len(calcs)}, reports {len(loaded) - len(calcs)}, redone after the kill {redone}")
    print(f"lost {lost}, wrong {wrong}")
    print(f"one-loop PDF: command {command:.2f} s, service {pdf:.2f} s; ratio {pdf / command:.2f}, target {PDF_TARGET}")
    print(
        f"/api/calc under load: median {1000 * median(calcs):.0f} ms, 95th percentile {1000 * slow_calc:.0f} ms", end=""
    )
    print(f"; ratio to the PDF {slow_calc / pdf:.2f}, target {CALC_TARGET}")
    return int(bool(lost or wrong or pdf > PDF_TARGET * command or slow_calc > CALC_TARGET * pdf))


if __name__ == "__main__":
    sys.exit(main())
