"""``updraft size``."""

from typing import Annotated

import typer

from updraft.cli.options import AsJson, OutFolder
from updraft.cli.output import print_result, print_table

app = typer.Typer()


@app.command()
def size(
    power_w: Annotated[float, typer.Option(metavar="W", help="Rated electric power, such as 100e6.")],
    chimney_height_m: Annotated[float | None, typer.Option(metavar="M", help="Fix the height.")] = None,
    collector_diameter_m: Annotated[
        float | None, typer.Option(metavar="M", help="Or fix the collector. Default: four heights across.")
    ] = None,
    irradiance_w_m2: Annotated[float, typer.Option(metavar="W/M2", help="At the rated power.")] = 1000.0,
    ambient_temperature_k: Annotated[float, typer.Option(metavar="K", help="At the rated power.")] = 303.15,
    collector_efficiency: Annotated[
        float, typer.Option(metavar="SHARE", help="Manzanares measured 0.32.")
    ] = 0.5,
    turbine_efficiency: Annotated[float, typer.Option(metavar="SHARE", help="With the generator.")] = 0.85,
    friction_factor: Annotated[
        float, typer.Option(metavar="SHARE", help="Of the ideal power, what friction leaves.")
    ] = 0.9,
    temperature_rise_k: Annotated[
        float, typer.Option(metavar="K", help="It sets the chimney's diameter.")
    ] = 25.0,
    out: OutFolder = None,
    as_json: AsJson = False,
) -> None:
    """Dimensions for a rated power, by the two-thirds rule; with --out, design charts."""
    from updraft.study.sizing import size_plant

    sizing = size_plant(
        power_w,
        chimney_height_m=chimney_height_m,
        collector_diameter_m=collector_diameter_m,
        irradiance_w_m2=irradiance_w_m2,
        ambient_temperature_k=ambient_temperature_k,
        collector_efficiency=collector_efficiency,
        turbine_efficiency=turbine_efficiency,
        friction_factor=friction_factor,
        temperature_rise_k=temperature_rise_k,
    )
    if out is not None:
        from updraft.report.sizing_figures import save_sizing

        save_sizing(sizing, out)
    print_result(sizing.to_dict(), as_json)
    if not as_json:
        print()
        print_table(sizing.assumptions.items(), header=("assumed", ""))
