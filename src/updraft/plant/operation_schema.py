"""The ``[operation]`` table of a case file."""

from updraft.plant.table import Table


class Operation(Table):
    """How the plant is run through the year."""
