"""One CFD solution: first guess, mesh, solve and measure."""
