"""The parts of the page for two-echelon networks."""
