"""`kvreport` and `python -m kvreport`: what must happen before the program is imported."""

import gc
import os
import sys
from collections.abc import Sequence
from typing import NoReturn


def builds_a_pdf(arguments: Sequence[str]) -> bool:
    """A guess, made before the arguments are parsed; a wrong one costs only time. `--jobs` is left to the build."""
    options = {argument.partition("=")[0] for argument in arguments}
    if list(arguments[:1]) != ["build"] or options & {"--help", "--jobs"}:
        return False
    return "--format" not in options or any("pdf" in argument.lower() for argument in arguments)


def main() -> NoReturn:
    gc.set_threshold(400_000)  # or the collector scans the imports and the growing result over and over
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or numpy starts a busy thread on each core, for nothing
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # or it reads every installed package's metadata
    if builds_a_pdf(sys.argv[1:]):
        from kvreport.render.pdf.workers import start_standing_worker

        start_standing_worker()
    from kvreport import cli

    cli.main()


if __name__ == "__main__":
    main()
