"""The folders that ship in the wheel but live at the top of a checkout."""

from pathlib import Path
from typing import Literal


def bundled_folder(name: Literal["cases", "containers"]) -> Path:
    package = Path(__file__).resolve().parents[1]
    in_checkout = package.parents[1] / name
    return (
        in_checkout if package.parent.name == "src" and in_checkout.is_dir() else package / "_bundled" / name
    )
