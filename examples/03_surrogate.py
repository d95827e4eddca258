"""Ask the shipped surrogate for one operating point, and then for a whole load curve."""

import numpy as np

import updraft

for model in ("surrogate", "1d"):
    point = updraft.predict("manzanares", model=model)
    print(f"{model}: {point.updraft_velocity_m_s:.2f} m/s, {point.electric_power_w / 1000:.1f} kW")

low_w, high_w = updraft.predict("manzanares").intervals["electric_power_w"]
print(f"CFD would give {low_w / 1000:.1f} to {high_w / 1000:.1f} kW, 95 times in 100")

# Arrays broadcast: a row for each irradiance, a column for each load.
irradiances, shares = np.array([[400], [700], [1000]]), np.linspace(0, 0.95, 96)
curves = updraft.load_surrogate().predict("manzanares", irradiance_w_m2=irradiances, draught_share=shares)
for irradiance, power_w in zip(irradiances[:, 0], curves.electric_power_w, strict=True):
    best = power_w.argmax()
    print(f"{irradiance} W/m²: at most {power_w[best] / 1000:.1f} kW, at {shares[best]:.2f} of the draught")
