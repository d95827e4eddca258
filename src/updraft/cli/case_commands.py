"""``updraft new``."""

from pathlib import Path
from typing import Annotated

import typer

from updraft.cli.options import AsJson
from updraft.cli.output import print_json, print_table

app = typer.Typer()


@app.command()
def new(
    case: Annotated[str | None, typer.Argument(metavar="[CASE]", help="A bundled case's name.")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="PATH", help="A .toml file or a folder. Default: this folder.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Copy a bundled case to edit; with no name, list them."""
    from updraft.plant.loading import bundled_cases, load_case, new_case

    if case is None:
        cases = {name: load_case(path).description for name, path in bundled_cases().items()}
        print_json({"cases": cases}) if as_json else print_table(cases.items())
    else:
        path = new_case(case, out)
        print_json({"path": str(path)}) if as_json else print(path)
