"""OpenFOAM in an image. A container sees only the case folder, and has no network."""

import os
import re
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from updraft.errors import InputError, RunError
from updraft.solver_io.runtimes.base import Runtime, cache_folder, file_states

ENGINES = ("podman", "docker", "apptainer")


@dataclass(frozen=True)
class OciImage(Runtime):
    """Run by Podman or Docker."""

    engine: str
    image_id: str

    def fingerprint(self) -> str:
        return self.image_id

    def _enter(self, case_dir: Path) -> list[str]:
        # Podman maps the container's root to the user who runs it; Docker's daemon does not.
        user = "0:0" if self.engine == "podman" else f"{os.getuid()}:{os.getgid()}"
        return [
            *(self.engine, "run", "--rm", "--interactive", "--pull=never", "--network=none"),
            *("--log-driver=none", "--security-opt=label=disable", "--shm-size=1g", f"--user={user}"),
            *(f"--volume={_mountable(case_dir, ':')}:/case", "--workdir=/case"),
            *engine_options(),
            self.image_id,
        ]


@dataclass(frozen=True)
class ApptainerImage(Runtime):
    file: Path

    def fingerprint(self) -> str:
        return file_states([self.file])

    def _enter(self, case_dir: Path) -> list[str]:
        folder = _mountable(case_dir, ':,"')
        return [
            *("apptainer", "--silent", "exec", "--containall", "--net", "--network=none"),
            *(f"--bind={folder}:/case", "--pwd=/case"),
            *engine_options(),
            str(self.file),
        ]


def engine_options() -> list[str]:
    """What this machine's engine needs besides, such as ``--runtime runc``."""
    try:
        return shlex.split(os.environ.get("UPDRAFT_CONTAINER_OPTIONS", ""))
    except ValueError as error:
        raise InputError(f"UPDRAFT_CONTAINER_OPTIONS: {error}") from error


def image_name(engine: str, given: str) -> str:
    """The image that ``engine:given`` names: a tag, or for Apptainer a file."""
    if shutil.which(engine) is None:
        raise RunError(f"{engine} is not on the PATH; install it or load its module, or run `updraft setup`")
    if engine == "apptainer":
        return str(Path(given).expanduser().resolve() if given else cache_folder() / "updraft-openfoam.sif")
    return checked_tag(given or "localhost/updraft-openfoam")


def checked_tag(name: str) -> str:
    if not re.fullmatch(r"\w[\w./:@-]*", name):
        raise InputError(f"{name!r} is not an image name, such as localhost/updraft-openfoam")
    return name


def find_image(engine: str, image: str) -> Runtime:
    spec = f"{engine}:{image}"
    fix = f"build it with `updraft setup --openfoam {shlex.quote(spec)}`"
    if engine == "apptainer":
        if not Path(image).exists():
            raise RunError(f"there is no image {image}; {fix}")
        return ApptainerImage(spec, Path(image))
    words = [engine, "image", "inspect", "--format={{.Id}}", image]
    done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if done.returncode:
        raise RunError(f"{engine} has no image {image} ({done.stderr.strip()}); {fix}")
    return OciImage(spec, engine, done.stdout.strip())


def _mountable(folder: Path, separators: str) -> Path:
    if any(character in str(folder) for character in separators + "\n"):
        raise InputError(f"{folder}: a container cannot mount a path with any of {separators} in it")
    return folder
