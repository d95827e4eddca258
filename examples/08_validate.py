"""See how far the CFD is from what was measured, and write the whole validation report."""

import updraft

# Add measured={"rig-velocity": "mine.csv"} to lay your own points over a plot, or recompute="out/cfd"
# to solve the CFD again.
validation = updraft.validate()
for row in validation.rows:
    if row.model.startswith("CFD") and row.kind == "measurement":
        print(f"{row.model}: {row.quantity} {row.ours:.3g} {row.unit}, measured {row.reference:g}")

print(updraft.save_validation(validation, "out/validation"))
