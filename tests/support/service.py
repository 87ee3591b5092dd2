"""`kvreport serve` as a process of its own, on a free port of the loopback interface."""

import os
import re
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import httpx

ROOT = Path(__file__).resolve().parents[2]
TOML = {"Content-Type": "application/toml"}


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return found


@dataclass
class Service:
    process: subprocess.Popen
    url: str
    log: list[str] = field(default_factory=list)

    def client(self):
        return httpx.Client(base_url=self.url, timeout=120, trust_env=False)

    def workers(self, pool):
        """The ids of the processes that the service has started for a pool, the latest last."""
        return [int(pid) for pid in re.findall(rf"{pool}: рабочий процесс (\d+) готов", "".join(self.log))]

    def wait_until_warm(self):
        def is_warm():
            assert self.process.poll() is None, "".join(self.log)
            return all(pool["ready"] == pool["size"] for pool in client.get("/healthz").json()["workers"].values())

        with self.client() as client:
            wait_for(is_warm)


@contextmanager
def running_service(*arguments, **variables):
    command = [sys.executable, "-m", "kvreport", "serve", "--port", "0", *map(str, arguments)]
    environment = {name: value for name, value in os.environ.items() if name != "KVREPORT_TOKEN"} | variables
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, cwd=ROOT, env=environment, **pipes) as process:
        log = []
        reader = threading.Thread(target=lambda: log.extend(process.stderr), daemon=True)
        reader.start()
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())
            assert address, reader.join(5) or "".join(log)
            service = Service(process, address[0], log)
            service.wait_until_warm()
            yield service
        finally:
            process.terminate()
            try:
                process.wait(30)
            finally:
                process.kill()
            reader.join(10)
