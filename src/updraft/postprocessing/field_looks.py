"""How each field is labelled and coloured, alike in pictures and in figures."""

FIELD_LOOKS = {
    "speed_m_s": ("Speed (m/s)", "viridis"),
    "temperature_rise_k": ("Temperature rise (K)", "inferno"),
    "pressure_pa": ("Pressure over ambient (Pa)", "cividis"),
}
