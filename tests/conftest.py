"""What the markers mean, and fixtures for tests that start real processes."""

import os
import shutil
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest

# Tests already run side by side.
for _variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(_variable, "1")

SOLVER = b"buoyantBoussinesqSimpleFoam"


def pytest_runtest_setup(item):
    if item.get_closest_marker("openfoam"):
        from updraft.errors import RunError
        from updraft.solver_io.runtimes import choose_runtime

        try:
            choose_runtime()
        except RunError as error:
            pytest.fail(str(error), pytrace=False)


@pytest.fixture(scope="session")
def require():
    """`require(condition, what)` skips a test that this machine cannot run. In CI, it fails it."""

    def check(condition, what):
        if not condition:
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"needs {what}")

    return check


@pytest.fixture(scope="session")
def eventually():
    """`eventually(look)` returns the first true value of `look()`. The limit only guards against a hang."""

    def wait(look, limit_s=240):
        deadline = time.monotonic() + limit_s
        while not (seen := look()):
            assert time.monotonic() < deadline, "the awaited state never came"
            time.sleep(0.05)
        return seen

    return wait


class Processes:
    """The processes whose working folder lies under one test's own folder, in containers too."""

    def __init__(self, folder, eventually):
        self.folder, self.eventually = folder, eventually

    def all(self, program=b""):
        homes = {_identity(home) for home, _, _ in os.walk(self.folder)} - {None}
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                words = (process / "cmdline").read_bytes().split(b"\0")
                inside = _identity(process / "cwd") in homes or (process / "cwd").readlink().is_relative_to(
                    self.folder
                )
                is_launcher = words[0].endswith((b"sh", b"env")) or b"-np" in words
                named = not program or (not is_launcher and any(word.endswith(program) for word in words))
                if inside and named and int(process.name) != os.getpid():
                    found.append(int(process.name))
        return found

    def freeze(self, program=SOLVER):
        """Wait for the program and suspend it, so that it can only end by being stopped."""
        return self.eventually(lambda: next(filter(_suspend, self.all(program)), None))


def _identity(path):
    with suppress(OSError):
        state = Path(path).stat()
        return state.st_dev, state.st_ino
    return None


def _suspend(pid):
    with suppress(OSError):
        os.kill(pid, signal.SIGSTOP)
        while (state := Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]) not in "TZ":
            time.sleep(0.01)
        return state == "T"
    return False


@pytest.fixture
def processes(tmp_path, eventually):
    watched = Processes(tmp_path, eventually)
    yield watched
    for pid in watched.all():
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


@pytest.fixture
def own_installation(tmp_path_factory):
    """`own_installation(root)` lays out a user's own OpenFOAM, with an etc/bashrc, round an unpacked tree.

    ``before_solver`` is shell text that runs in the case each time before the solver does.
    """

    def make(root, before_solver=""):
        home = tmp_path_factory.mktemp("installation")
        loader = next(root.glob("**/lib/*-linux-gnu/ld-linux*"))
        libraries = f"{root}/usr/lib:{loader.parent}:{root}/usr/lib/{loader.parent.name}:{root}/usr/lib/openmpi-system"
        (home / "bin").mkdir()
        (home / "launch").write_text(
            f'#!/bin/sh\nif [ "${{0##*/}}" = {SOLVER.decode()} ]; then :\n{before_solver}\nfi\n'
            f'exec {loader} --library-path {libraries} "{root}/usr/bin/${{0##*/}}" "$@"\n'
        )
        (home / "launch").chmod(0o755)
        for pattern in ("*Foam*", "*Mesh*", "*Par", "topoSet", "create*"):
            for tool in root.glob(f"usr/bin/{pattern}"):
                with suppress(FileExistsError):
                    (home / "bin" / tool.name).symlink_to(home / "launch")
        (home / "etc").mkdir()
        (home / "etc/bashrc").write_text(
            f"export PATH={home}/bin:$PATH WM_PROJECT_DIR={root}/usr/share/openfoam\n"
            f"export FOAM_APPBIN={root}/usr/bin FOAM_LIBBIN={root}/usr/lib\n"
        )
        return home

    return make


class SmallDisk:
    def __init__(self, folder):
        self.folder = folder

    def leave(self, free_bytes):
        with (self.folder / "ballast").open("wb") as ballast:
            os.posix_fallocate(ballast.fileno(), 0, shutil.disk_usage(self.folder).free - free_bytes)

    def clear(self):
        (self.folder / "ballast").unlink()


@pytest.fixture
def small_disk(tmp_path, require):
    """A real file system that can be filled."""
    folder = tmp_path / "disk"
    folder.mkdir()
    mount = subprocess.run(["mount", "-t", "tmpfs", "-o", "size=64m", "tmpfs", folder], capture_output=True)
    require(mount.returncode == 0, "the right to mount a tmpfs")
    yield SmallDisk(folder)
    subprocess.run(["umount", "--lazy", folder], check=True)
