"""A Slurm cluster of one node on the loopback address, without authentication or accounting."""
import ipaddress
import os
import socket
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

# With NoInAddrAny, the daemons listen only on the address of the host's name.
CONFIGURATION = """\
ClusterName=roadcut
SlurmctldHost={host}({address})
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
MpiDefault=none
MailProg=/bin/true
SlurmUser=root
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
KillWait=5
NodeName=node NodeHostname={host} NodeAddr={address} CPUs=8 RealMemory=8000
PartitionName=all Nodes=node Default=YES
"""
PATIENCE_SECONDS = 300


def wait_until(what: str, condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited in vain until {what}")
        time.sleep(0.3)


def loopback_address_of_host() -> str:
    address = socket.gethostbyname(socket.gethostname())
    if not ipaddress.ip_address(address).is_loopback:
        raise OSError(f"Slurm would listen on {address}; give this host's name a loopback address in /etc/hosts")
    return address


class SlurmNode:
    """Runs inside a `with` block. Commands reach it through `environment`."""

    def __init__(self, folder: Path) -> None:
        address = loopback_address_of_host()
        with socket.create_server((address, 0)) as first, socket.create_server((address, 0)) as second:
            ports = [server.getsockname()[1] for server in (first, second)]
        for name in ("state", "spool"):
            (folder / name).mkdir()
        host = socket.gethostname().partition(".")[0]
        (folder / "slurm.conf").write_text(CONFIGURATION.format(host=host, address=address, ports=ports, folder=folder))
        self.folder = folder
        self.environment = {**os.environ, "SLURM_CONF": str(folder / "slurm.conf")}
        self.daemons: list[subprocess.Popen[bytes]] = []

    def __enter__(self) -> "SlurmNode":
        try:
            for command in (["slurmctld", "-D"], ["slurmd", "-D", "-N", "node"]):
                with open(self.folder / f"{command[0]}.log", "w") as log:
                    self.daemons.append(subprocess.Popen(command, env=self.environment, stdout=log, stderr=log))
            wait_until("the node is idle", self._is_idle)
        except BaseException:
            self.stop()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        try:
            if self.daemons:
                self.run("scancel", "--partition=all")
                wait_until("no job is left", lambda: not self.run("squeue", "--noheader"))
        finally:
            self.stop()

    def run(self, *command: str | Path) -> str:
        return subprocess.check_output(command, env=self.environment, text=True).strip()

    def stop(self) -> None:
        while self.daemons:
            daemon = self.daemons.pop()
            daemon.terminate()
            daemon.wait()

    def _is_idle(self) -> bool:
        if any(daemon.poll() is not None for daemon in self.daemons):
            raise OSError("Slurm did not start:\n" + "".join(log.read_text() for log in self.folder.glob("*.log")))
        state = subprocess.run(["sinfo", "--noheader", "--format=%T"], env=self.environment, capture_output=True)
        return state.stdout.strip() == b"idle"
