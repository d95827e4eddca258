"""From any weather file to one regular table."""
