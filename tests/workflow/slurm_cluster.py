"""A real one-node SLURM, in a network namespace of its own that has only a loopback interface. Needs root."""

import os
import shutil
import subprocess
import time
from contextlib import ExitStack, contextmanager

CONFIG = """\
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=64000
PartitionName=main Nodes=localhost Default=YES State=UP
"""


class Cluster:
    def __init__(self, prefix, environment):
        self.prefix, self.environment = prefix, environment

    def call(self, *command):
        done = subprocess.run(
            [*self.prefix, *command], env=os.environ | self.environment, capture_output=True, text=True
        )
        return done.stdout.strip()


def until(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return found


@contextmanager
def one_node_slurm(folder):
    missing = [tool for tool in ("munged", "slurmctld", "slurmd", "sbatch", "ip", "unshare") if not shutil.which(tool)]
    assert not missing, f"{missing} not found: install munge, slurmctld, slurmd, slurm-client and iproute2"
    assert os.geteuid() == 0, "SLURM's daemons and a network namespace need root"
    for name in ("state", "spool", "bin"):
        (folder / name).mkdir()
    (folder / "slurm.conf").write_text(CONFIG.format(folder=folder))
    (folder / "cgroup.conf").write_text("CgroupPlugin=cgroup/v1\nCgroupAutomount=no\n")  # leave the machine's alone
    (folder / "munge.key").touch(0o600)
    (folder / "munge.key").write_bytes(os.urandom(128))
    # Snakemake's job-step plugin drops SLURM_CONF before it calls srun, and this config is not in /etc.
    (folder / "bin/srun").write_text(f'#!/bin/sh\nSLURM_CONF={folder}/slurm.conf exec {shutil.which("srun")} "$@"\n')
    (folder / "bin/srun").chmod(0o755)
    environment = {"SLURM_CONF": f"{folder}/slurm.conf", "PATH": f"{folder}/bin:{os.environ['PATH']}"}

    with ExitStack() as stack:

        def daemon(*command):
            log = stack.enter_context((folder / "daemons.log").open("a"))
            process = subprocess.Popen(command, env=os.environ | environment, stdout=log, stderr=log)
            stack.callback(process.wait, 30)
            stack.callback(process.terminate)
            return process

        # A second address, because name lookups return nothing on a machine whose only one is 127.0.0.1.
        setup = f"hostname localhost && ip link set lo up && ip addr add 127.0.0.2/8 dev lo && touch {folder}/up"
        holder = daemon("unshare", "--net", "--uts", "sh", "-c", f"{setup} && exec sleep 3600")
        until((folder / "up").exists, "the network namespace", 10)
        cluster = Cluster(["nsenter", f"--target={holder.pid}", "--net", "--uts"], environment)
        files = [f"--{name}-file={folder}/munge.{name}" for name in ("key", "pid", "seed")]
        daemon(*cluster.prefix, "munged", "--foreground", "--force", f"--socket={folder}/munge.socket", *files)
        until((folder / "munge.socket").exists, "munged", 10)
        daemon(*cluster.prefix, "slurmctld", "-D")
        daemon(*cluster.prefix, "slurmd", "-D")
        until(lambda: cluster.call("sinfo", "--noheader", "--format=%T") == "idle", f"SLURM (see {folder}/daemons.log)")
        stack.callback(cluster.call, "scancel", "--partition=main")
        yield cluster
