"""One small real campaign, solved undisturbed once, and copies of it to disturb."""

import os
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

from updraft.campaign.collect import collect_campaign
from updraft.campaign.run import run_campaign

CAMPAIGN = """
format_version = 1
case = "manzanares"

[set]
mesh.refinement = 0.4

[design]
method = "grid"
vary.conditions.irradiance_w_m2 = [600, 800, 1000]
"""


@pytest.fixture(scope="session")
def undisturbed(tmp_path_factory):
    # All xdist workers share this folder; a campaign may have several drivers.
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base) / "undisturbed"
    file = tmp_path_factory.mktemp("design") / "sweep.toml"
    file.write_text(CAMPAIGN)
    assert run_campaign(file, out=folder, workers=1).done == 3
    return folder


class Sweep:
    """The same campaign in a test's own folder, whose name would do harm in a shell."""

    def __init__(self, home, undisturbed):
        self.file = home / "sweep.toml"
        self.file.write_text(CAMPAIGN)
        self.folder = home / 'it\'s a "sweep" $(touch ran) `touch ran`'
        self.undisturbed = undisturbed
        self.places = list(collect_campaign(undisturbed)["folder"])
        self.drivers = []

    def add(self, text):
        self.file.write_text(self.file.read_text() + text)

    def copy_finished(self, count):
        for place in self.places[:count]:
            shutil.copytree(self.undisturbed / place, self.folder / place)

    def run(self, **options):
        return run_campaign(self.file, **{"out": self.folder, "workers": 1, **options})

    def start(self, *flags):
        """A driver in a process group of its own, as a shell starts one."""
        words = ["campaign", "run", self.file, "--out", self.folder, "--workers", "1", *flags]
        self.drivers.append(
            subprocess.Popen(
                [sys.executable, "-m", "updraft", *words],
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
                start_new_session=True,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
        )
        return self.drivers[-1]

    def verdicts(self):
        """Each holds the time at which its case finished, so a case that ran twice shows."""
        return {path: path.read_bytes() for path in self.folder.glob("cases/*/verdict.json")}

    def assert_undisturbed(self):
        assert (self.folder / "results.csv").read_text() == (self.undisturbed / "results.csv").read_text()
        assert not list(self.file.parent.rglob("ran"))

    def resume(self, cases, **options):
        """Run again: just ``cases`` are solved, the others are untouched, and the table is right."""
        before = self.verdicts()
        assert len(before) == 3 - cases
        assert self.run(**options).started == cases
        assert self.verdicts().items() >= before.items()
        assert not list(self.folder.glob("launches/*/work/*"))
        self.assert_undisturbed()


@pytest.fixture
def sweep(tmp_path, undisturbed, processes):
    made = Sweep(tmp_path, undisturbed)
    yield made
    for driver in made.drivers:
        driver.kill()
        driver.wait()


SLURM_CONF = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/munge
AuthInfo=socket={home}/munge.socket
SlurmUser=root
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=2
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=localhost Default=YES State=UP
"""


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, require, eventually):
    """A real one-node Slurm on loopback, with no accounting, and arrays of at most two tasks."""
    require(all(map(shutil.which, ("slurmctld", "slurmd", "sbatch", "munged"))), "Slurm and munge")
    require(os.geteuid() == 0, "root, to start Slurm")
    home = tmp_path_factory.mktemp("slurm")
    (home / "munge.key").touch(0o600)
    (home / "munge.key").write_bytes(os.urandom(128))
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        ports = [one.getsockname()[1], other.getsockname()[1]]
    (home / "slurm.conf").write_text(SLURM_CONF.format(home=home, ports=ports))
    if int(subprocess.check_output(["slurmd", "-V"], text=True).split()[-1].split(".")[0]) >= 24:
        (home / "cgroup.conf").write_text("CgroupPlugin=disabled\n")
    munge_files = [f"--{kind}-file={home}/munge.{kind}" for kind in ("key", "pid", "log", "seed")]
    # The daemons listen at the address of the host's name, so they are given the name of the loopback.
    as_localhost = ["unshare", "--uts", "sh", "-c", 'hostname localhost && exec "$@"', "sh"]

    def says(*words):
        return subprocess.run(words, capture_output=True, text=True).stdout.strip()

    with pytest.MonkeyPatch.context() as patch, ExitStack() as daemons:
        patch.setenv("SLURM_CONF", str(home / "slurm.conf"))

        def start(*words):
            log = daemons.enter_context((home / "daemons.log").open("ab"))
            daemon = daemons.enter_context(subprocess.Popen(words, stdout=log, stderr=log))
            daemons.callback(daemon.terminate)

        start("munged", "--foreground", "--force", f"--socket={home}/munge.socket", *munge_files)
        eventually((home / "munge.socket").exists, 30)
        start(*as_localhost, "slurmctld", "-D")
        start(*as_localhost, "slurmd", "-D", "-N", "localhost")
        eventually(lambda: says("sinfo", "--noheader", "--format=%T") == "idle", 60)
        listening = says("ss", "-Hltn", f"sport = :{ports[0]} or sport = :{ports[1]}")
        assert listening.count("127.0.0.1:") == len(listening.splitlines()) == 2, listening
        yield says
        says("scancel", "--partition=main")
        eventually(lambda: not says("squeue", "--noheader"), 90)
