"""From yearly quantities to money: capital cost, the cash flow, its metrics and their spread."""
