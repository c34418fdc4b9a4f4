"""Timing whole commands."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).parent
COOLPROP = ("-c", "import CoolProp.CoolProp")


def run(*arguments, **environment):
    """The seconds that Python takes with these arguments, and what it prints."""
    start = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=True, cwd=HERE)
    return time.perf_counter() - start, done.stdout


def over_coolprop(*arguments, repeats=3):
    """A command of hxdesign over importing CoolProp. They take turns, so that a slow spell meets both of a pair."""
    return statistics.median(run("-m", "hxdesign", *arguments)[0] / run(*COOLPROP)[0] for _ in range(repeats))
