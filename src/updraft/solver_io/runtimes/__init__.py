"""The places where OpenFOAM can live, behind one interface."""

from updraft.solver_io.runtimes.base import Runtime
from updraft.solver_io.runtimes.choice import choose_runtime

__all__ = ["Runtime", "choose_runtime"]
