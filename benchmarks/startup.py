"""``updraft --help`` against ``python -c "import numpy"``, each in a new process."""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median

COMMANDS = {
    "updraft --help": [str(Path(sys.executable).with_name("updraft")), "--help"],
    "import numpy": [sys.executable, "-c", "import numpy"],
}
ROUNDS = 21


def seconds(command):
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def main():
    # They take turns, so that a change in the machine's load falls on both.
    rounds = [[seconds(command) for command in COMMANDS.values()] for _ in range(ROUNDS)]
    ours, numpy = (median(times) for times in zip(*rounds, strict=True))
    print(f"updraft --help: {1e3 * ours:.0f} ms; import numpy: {1e3 * numpy:.0f} ms")
    print(f"ratio: {ours / numpy:.2f} (target at most 2)")
    return int(ours / numpy > 2)


if __name__ == "__main__":
    sys.exit(main())
