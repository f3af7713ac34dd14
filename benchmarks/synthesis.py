"""Infinite-state synthesis, from .rpg and .issy files. Peer: issy; {} is the game's file."""

import signal
import sys
from dataclasses import dataclass

from measure import Bench, print_table, recorded, run_unchecked, seconds

SECONDS = 10
BAD_INPUT = 2
PEER_VERDICTS = {"Realizable": "0", "Unrealizable": "1"}


@dataclass(frozen=True)
class Outcome:
    """A tool's CPU time is None unless it decides the file within the limit."""

    file: str
    expected: str
    is_read: bool
    winner: str
    engine: str
    ours: float | None
    theirs: float | None
    their_winner: str


def run_issy(bench: Bench, row: dict[str, str], game: str) -> tuple[float | None, str]:
    """Its time, and its verdict if it is run here."""
    if "issy" not in bench.peers:
        return recorded(row["issy_cpu_s"]), ""
    run = run_unchecked(bench.peer_command("issy", game), SECONDS)
    verdicts = [PEER_VERDICTS[line] for line in run.output.splitlines() if line in PEER_VERDICTS]
    return (run.cpu, verdicts[0]) if verdicts and run.cpu <= SECONDS else (None, "")


def outcome_of(bench: Bench, row: dict[str, str]) -> Outcome:
    game = str(bench.corpus_file("synthesis", row["file"]))
    run = run_unchecked([bench.haven, "solve", game, "--json"], SECONDS)
    winner, engine = (str(run.report()["winner"]), run.report()["engine"]) if run.status == 0 else ("", "")
    # The source `table` is only what the file's authors expect, and haven's proof has been checked.
    if winner and row["winner"] not in ("unknown", winner) and row["source"] != "table":
        sys.exit(f"wrong verdict on {game}")
    ours = run.cpu if winner and run.cpu <= SECONDS else None
    is_read = run.status != BAD_INPUT and (run.status >= 0 or run.status == -signal.SIGKILL)
    return Outcome(row["file"], row["winner"], is_read, winner, engine, ours, *run_issy(bench, row, game))


def print_contradictions(outcomes: list[Outcome]) -> None:
    rows = [
        [one.file, one.winner, one.expected, one.their_winner]
        for one in outcomes
        if one.winner and not {one.expected, one.their_winner} <= {one.winner, "unknown", ""}
    ]
    if rows:
        print_table("Checked proofs that contradict another verdict", ["game", "haven", "expected", "issy"], rows)


def count_target(bench: Bench, outcomes: list[Outcome], what: str, least: int) -> None:
    ours = sum(one.ours is not None for one in outcomes)
    theirs = sum(one.theirs is not None for one in outcomes)
    bench.target(
        f"{least} of {len(outcomes)} {what} in {SECONDS} s", f"{ours}; {bench.heading('issy')} {theirs}", ours >= least
    )


def speed_target(bench: Bench, outcomes: list[Outcome], what: str, factor: int) -> None:
    both = [(one.ours, one.theirs) for one in outcomes if one.ours is not None and one.theirs is not None]
    ours, theirs = (sum(pair[tool] for pair in both) for tool in (0, 1))
    bench.target(
        f"{factor} times less CPU than Issy on the {what} that both solve",
        f"{ours:.1f} s against {theirs:.1f} s on {len(both)}",
        bool(both) and factor * ours <= theirs,
    )


def beside_issy(bench: Bench) -> None:
    outcomes = [outcome_of(bench, row) for row in bench.corpus_table("synthesis/expected.tsv")]
    print_table(
        f"`auto`, CPU seconds up to {SECONDS}",
        ["game", "winner", "engine", "haven", bench.heading("issy")],
        [[one.file, one.winner, one.engine, seconds(one.ours), seconds(one.theirs)] for one in outcomes],
    )
    print_contradictions(outcomes)
    read = sum(one.is_read for one in outcomes)
    bench.target(f"all {len(outcomes)} files are read", str(read), read == len(outcomes))
    count_target(bench, outcomes, "files", 96)
    speed_target(bench, outcomes, "files", 5)
    count_target(bench, [one for one in outcomes if one.file.endswith(".issy")], "`.issy` files", 42)
    programs = [one for one in outcomes if one.file.endswith(".rpg")]
    count_target(bench, programs, "`.rpg` files", 52)
    speed_target(bench, programs, "`.rpg` files", 10)


PARTS = [beside_issy]
