"""OpenFOAM: runtimes, case writing, running and convergence."""
