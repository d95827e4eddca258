"""Results go to standard output; warnings and progress go to standard error."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager


def print_json(data: Mapping[str, object]) -> None:
    print(json.dumps(data, indent=2, allow_nan=False))


def print_table(rows: Iterable[Sequence[object]], header: Sequence[str] | None = None) -> None:
    """Print aligned columns. Cells are plain text, never markup."""
    from rich.console import Console
    from rich.table import Table

    table = Table(*(header or ()), box=None, show_header=header is not None, pad_edge=False)
    for column in table.columns:
        column.overflow = "fold"
    for row in rows:
        table.add_row(*map(_cell, row))
    Console(width=None if sys.stdout.isatty() else 200, highlight=False, markup=False, emoji=False).print(
        table
    )


def print_result(data: Mapping[str, object], as_json: bool) -> None:
    """Print ``data`` as JSON, or its plain values as a table. Its ``warnings`` go to standard error too."""
    warnings = data.get("warnings")
    if isinstance(warnings, list | tuple):
        print_warnings(warnings)
    if as_json:
        print_json(data)
    else:
        print_table(item for item in data.items() if isinstance(item[1], str | int | float))


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """Yield ``advance(done, total)``. It draws a bar on a terminal, and prints lines in a log."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    console = Console(stderr=True)
    columns = (label, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, disable=not console.is_terminal, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=None)
        shown = -1

        def advance(done: int, total: int) -> None:
            nonlocal shown
            bar.update(task, completed=done, total=total)
            if not console.is_terminal and done != shown:
                print(f"{label}: {done}/{total}", file=sys.stderr, flush=True)
            shown = done

        yield advance


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.4g}"
    return "–" if value is None else str(value)
