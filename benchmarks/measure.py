"""Timing of whole processes, and the tables that report it."""

import contextlib
import csv
import json
import os
import shlex
import signal
import statistics
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
CAP_SECONDS = 600
# A command is repeated until it has run this often or has used this much time.
REPEATS = 15
REPEAT_SECONDS = 3.0


@dataclass(frozen=True)
class Measurement:
    """Medians. CPU is user plus system time, with that of all children."""

    cpu: float
    wall: float
    megabytes: float
    output: str
    status: int = 0
    log: str = ""

    def report(self) -> dict[str, Any]:
        parsed: dict[str, Any] = json.loads(self.output)
        return parsed


def cpu_of_family(process: int) -> float:
    """So far, with its children, whether they have ended or not."""
    try:
        ticks = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[11:15]
        lists = [path.read_text() for path in Path(f"/proc/{process}/task").glob("*/children")]
    except OSError:
        return 0
    children = sum(cpu_of_family(int(child)) for text in lists for child in text.split())
    return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK") + children


def run_unchecked(command: Sequence[str], cpu_seconds: float | None = None) -> Measurement:
    """With `cpu_seconds`, its processes are killed once they have used more together, however busy the machine is."""

    def watch() -> None:
        while not has_ended.wait(0.2):
            is_over = cpu_seconds is not None and cpu_of_family(process) > cpu_seconds
            if is_over or time.perf_counter() - start > CAP_SECONDS:
                with contextlib.suppress(ProcessLookupError):
                    (os.kill if cpu_seconds is None else os.killpg)(process, signal.SIGKILL)

    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+", errors="replace") as log:
        actions: list[Any] = [
            (os.POSIX_SPAWN_DUP2, output.fileno(), 1),
            (os.POSIX_SPAWN_DUP2, log.fileno(), 2),
        ]
        start = time.perf_counter()
        group: dict[str, Any] = {} if cpu_seconds is None else {"setpgroup": 0}
        process = os.posix_spawnp(command[0], list(command), os.environ, file_actions=actions, **group)
        has_ended = threading.Event()
        threading.Thread(target=watch, daemon=True).start()
        _, status, usage = os.wait4(process, 0)
        wall = time.perf_counter() - start
        has_ended.set()
        output.seek(0)
        log.seek(0)
        cpu = usage.ru_utime + usage.ru_stime
        code = os.waitstatus_to_exitcode(status)
        return Measurement(cpu, wall, usage.ru_maxrss / 1024, output.read(), code, log.read())


def run_once(command: Sequence[str]) -> Measurement:
    run = run_unchecked(command)
    if run.status != 0:
        sys.exit(f"failed with status {run.status}: {shlex.join(command)}")
    return run


def run_capped(command: Sequence[str], cpu_seconds: int) -> Measurement | None:
    """None if all its processes together take more CPU than this."""
    run = run_unchecked(command, cpu_seconds)
    return run if run.cpu <= cpu_seconds and run.status >= 0 else None


def measure(command: Sequence[str], least_runs: int = 1) -> Measurement:
    runs = [run_once(command) for _ in range(least_runs)]
    while len(runs) < REPEATS and sum(run.wall for run in runs) < REPEAT_SECONDS:
        runs.append(run_once(command))
    return Measurement(
        statistics.median(run.cpu for run in runs),
        statistics.median(run.wall for run in runs),
        statistics.median(run.megabytes for run in runs),
        runs[0].output,
    )


class MissingInputError(Exception):
    """A part of a suite needs a file of the corpus that is not there."""


class Bench:
    """What a suite needs: haven, the peers, the corpus, and the score."""

    def __init__(self, haven: Path, shared: Path, cache: Path, peers: Mapping[str, str]) -> None:
        self.haven = str(haven)
        self.shared = shared
        self.cache = cache
        self.peers = peers
        self.targets: list[list[str]] = []

    def shared_file(self, path: str) -> Path:
        if not (self.shared / path).exists():
            raise MissingInputError(path)
        return self.shared / path

    def corpus_file(self, folder: str, name: str) -> Path:
        return self.shared_file(f"corpus/{folder}/{name}")

    def corpus_table(self, path: str) -> list[dict[str, str]]:
        with self.shared_file(f"corpus/{path}").open(newline="") as table:
            return list(csv.DictReader(table, delimiter="\t"))

    def solve(self, game: Path, winner: int | None, *options: str, least_runs: int = 1) -> Measurement:
        """A wrong verdict ends the benchmark."""
        run = measure([self.haven, "solve", str(game), "--json", *options], least_runs)
        if winner is not None and run.report()["winner"] != winner:
            sys.exit(f"wrong verdict on {game}")
        return run

    def peer_command(self, name: str, game: object) -> list[str]:
        return [word.replace("{}", str(game)) for word in shlex.split(self.peers[name])]

    def peer(self, name: str, game: object) -> Measurement | None:
        if name not in self.peers:
            return None
        return measure(self.peer_command(name, game))

    def peer_cpu(self, name: str, game: object, recorded: str) -> tuple[float, str]:
        """Measured now if the peer's command is known; else the corpus's figure, marked as such."""
        run = self.peer(name, game)
        return (run.cpu, f"{run.cpu:.3f}") if run else (float(recorded), f"{recorded} (recorded)")

    def heading(self, peer: str) -> str:
        return peer if peer in self.peers else f"{peer} (recorded)"

    def target(self, what: str, measured: str, is_met: bool) -> None:
        self.targets.append([what, measured, "met" if is_met else "MISSED"])


def recorded(text: str) -> float | None:
    return float(text) if text.replace(".", "", 1).isdigit() else None


def seconds(cpu: float | None) -> str:
    return "" if cpu is None else f"{cpu:.2f}"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"## {title}\n")
    for row in [header, ["---"] * len(header)]:
        print("| " + " | ".join(row) + " |")
    for cells in rows:
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)
    print()
