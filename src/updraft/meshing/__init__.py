"""From a plant's dimensions to a hexahedral mesh."""
