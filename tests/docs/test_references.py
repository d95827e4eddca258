"""The reference pages say what the code has, no more and no less."""

import re
import runpy
from pathlib import Path

import pytest
import typer

import updraft
from updraft.cli import app
from updraft.plant.messages import schema_keys

ROOT = Path(__file__).parents[2]
COMMANDS = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
CASE_FILE = (ROOT / "docs/case-file.md").read_text(encoding="utf-8")


def commands(group, words=()):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, (*words, name))
        else:
            yield " ".join((*words, name)), command


def documented_flags():
    rows = re.findall(r"^\| `updraft ([a-z -]+?)(?: [A-Z\[].*?)?` \|(.*?)\|", COMMANDS, re.MULTILINE)
    return {name: set(re.findall(r"--[\w-]+", flags)) for name, flags in rows}


def test_each_command_stands_with_exactly_its_flags():
    flags = {
        name: {flag for parameter in command.params for flag in parameter.opts if flag.startswith("--")}
        for name, command in commands(typer.main.get_command(app))
    }
    assert [name for name in flags if "--json" not in flags[name]] == ["foam"]
    assert documented_flags() == {name: own - {"--json"} for name, own in flags.items()}


@pytest.mark.parametrize("name", updraft.__all__)
def test_each_exported_name_appears(name):
    assert re.search(rf"`{name}[`(]", COMMANDS), "add it to docs/commands.md"


def test_each_documented_function_is_exported():
    table = COMMANDS.partition("| function |")[2]
    assert set(re.findall(r"`(\w+)\(", table)) <= set(updraft.__all__)


def test_the_case_reference_is_what_the_schema_gives():
    page = runpy.run_path(str(ROOT / "scripts/case_reference.py"))["page"]()
    assert page == CASE_FILE, "run python scripts/case_reference.py"


def test_the_case_reference_has_every_table_and_key():
    found, table = set(), ""
    for heading, key in re.findall(r"^#+ `\[+([\w.]+)\]+`|^\| `(\w+)` \|", CASE_FILE, re.MULTILINE):
        table = heading or table
        found.add(heading or f"{table}.{key}".lstrip("."))
    assert found == set(schema_keys(updraft.Case))


def test_its_least_case_gives_power(tmp_path):
    (tmp_path / "least.toml").write_text(re.search(r"```toml\n(.*?)```", CASE_FILE, re.DOTALL)[1])
    assert updraft.predict(tmp_path / "least.toml").electric_power_w > 0
