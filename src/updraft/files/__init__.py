"""Reading what users saved, and writing without losing anything."""
