"""Every comparison with measurements, exact solutions and the papers."""
