"""The case schema and the physics that every model shares."""
