"""``updraft study``."""
