"""Jobs for a pool's processes, which must be able to import them. The context is a folder for signals."""

import os
import time


def nothing(folder):
    pass


def fail_to_start(folder):
    os._exit(1)


def identify(folder, value=None):
    return os.getpid(), value


def wait_for_file(folder, name):
    (folder / f"{name}.started").touch()
    while not (folder / name).exists():
        time.sleep(0.01)
    return name


def die(folder):
    os._exit(1)


def raise_error(folder, text):
    raise ValueError(text)
