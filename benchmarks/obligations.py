"""Proofs replayed by cvc5, CaDiCaL and DepQBF, which have to be on the PATH."""

import math
import sys
import tempfile
from collections import Counter
from pathlib import Path

from measure import Bench, print_table, run_capped, run_unchecked

SOLVE_SECONDS = 10
WRITE_SECONDS = 20
REPLAY_SECONDS = 60
SOLVERS = {".smt2": ["cvc5"], ".cnf": ["cadical", "-q", "-n"], ".qdimacs": ["depqbf"]}
UNSATISFIABLE = ("unsat", "s UNSATISFIABLE", "UNSAT")
BAD_INPUT = 2
OUTCOMES = ["replayed", "out of time", "solver gives up", "not written in time", "checked with automata"]


def replay(files: list[Path]) -> str:
    """A satisfiable file, or one that a solver cannot read, ends the benchmark."""
    left = float(REPLAY_SECONDS)
    for file in files:
        run = run_capped([*SOLVERS[file.suffix], str(file)], math.ceil(left))
        if run is None or run.cpu >= left:
            return "out of time"
        if run.output.strip() == "unknown":
            return "solver gives up"
        if run.output.strip() not in UNSATISFIABLE:
            sys.exit(f"{file.name}: {run.output}")
        left -= run.cpu
    return "replayed"


def outcome_of(bench: Bench, game: list[str], with_controller: bool) -> str | None:
    """`game` has the file and its parameters. None if haven does not solve it."""
    with tempfile.TemporaryDirectory() as folder:
        proof, out = f"{folder}/proof.json", Path(folder, "out")
        options = ["--controller", f"{folder}/controller.aag"] if with_controller else []
        if run_unchecked([bench.haven, "solve", *game, "--certificate", proof, *options], SOLVE_SECONDS).status != 0:
            return None
        run = run_unchecked([bench.haven, "check", *game, proof, "--obligations", str(out)], WRITE_SECONDS)
        if run.status == BAD_INPUT:
            return "checked with automata"
        if not run.output.startswith("Wrote"):
            return "not written in time"
        return replay(sorted(file for file in out.iterdir() if file.suffix in SOLVERS))


def replays(bench: Bench) -> None:
    rows = []
    missed = []
    corpora = [(name, False) for name in ("models", "arithmetic", "synthesis", "circuits")] + [("circuits", True)]
    for corpus, with_controller in corpora:
        title = f"{corpus}, with `--controller`" if with_controller else corpus
        games = bench.corpus_table(f"{corpus}/expected.tsv")
        counts: Counter[str] = Counter()
        for row in games:
            parameters = row.get("parameters", "").split()
            game = [str(bench.corpus_file(corpus, row["file"])), *(word for one in parameters for word in ("-p", one))]
            print(f"{title}: {row['file']}", *parameters, file=sys.stderr)
            if outcome := outcome_of(bench, game, with_controller):
                counts[outcome] += 1
            if outcome in OUTCOMES[1:-1]:
                missed.append([title, " ".join([row["file"], *parameters]), outcome])
        rows.append([title, len(games), counts.total(), *(counts[outcome] for outcome in OUTCOMES)])
    print_table(
        f"Proofs found in {SOLVE_SECONDS} s of CPU, and replayed in {REPLAY_SECONDS} s",
        ["corpus", "games", "proofs", *OUTCOMES],
        rows,
    )
    print_table("Not replayed", ["corpus", "game", "why"], missed)
    bench.target("no outside solver refutes a proof, or refuses a file", "none does", True)


PARTS = [replays]
