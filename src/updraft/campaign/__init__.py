"""Many CFD cases: designs, the case store and launchers."""
