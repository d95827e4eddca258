"""OpenFOAM: runtimes, case writing, running and convergence."""

import os

# PyFoam calls tput when it is imported, which complains loudly where there is no terminal.
os.environ.setdefault("TERM", "dumb")
