"""The time that checks take, and proofs replayed by cvc5, CaDiCaL and DepQBF, which have to be on the PATH."""

import math
import re
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from measure import Bench, print_table, run_capped, run_unchecked

SOLVE_SECONDS = 10
WRITE_SECONDS = 10
REPLAY_SECONDS = 10
SOLVERS = {".smt2": ["cvc5"], ".cnf": ["cadical", "-q", "-n"], ".qdimacs": ["depqbf"]}
UNSATISFIABLE = ("unsat", "s UNSATISFIABLE", "UNSAT")
BAD_INPUT = 2
CORPORA = ("models", "arithmetic", "synthesis", "circuits", "words", "graphs")
WITH_OBLIGATIONS = CORPORA[:4]
REPLAYED, WITH_CONTROLLER, BY_AUTOMATA = "replayed", "replayed after `--controller`", "checked with automata"
FAILURES = ["out of time", "solver gives up", "not written in time"]


@dataclass
class Tally:
    proofs: int = 0
    solving: float = 0
    checking: float = 0
    outcomes: Counter[str] = field(default_factory=Counter)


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
    return REPLAYED


def outcome_of(bench: Bench, game: list[str], proof: str) -> str:
    """`game` has the file and its parameters."""
    with tempfile.TemporaryDirectory() as folder:
        run = run_unchecked([bench.haven, "check", *game, proof, "--obligations", folder], WRITE_SECONDS)
        if run.status == BAD_INPUT:
            return BY_AUTOMATA
        if not run.output.startswith("Wrote"):
            return "not written in time"
        return replay(sorted(file for file in Path(folder).iterdir() if file.suffix in SOLVERS))


def prove(bench: Bench, corpus: str, game: list[str], tally: Tally) -> str | None:
    """What outside solvers make of the proof, if there is one for them."""
    with tempfile.TemporaryDirectory() as folder:
        proof = f"{folder}/proof.json"
        command = [bench.haven, "solve", *game, "--json", "-v"]
        command += ["--certificate", proof] if corpus in WITH_OBLIGATIONS else []
        run = run_capped(command, SOLVE_SECONDS)
        if run is None or run.status != 0:
            return None
        report = run.report()
        checking = float(re.findall(rf"{report['engine']}: checked .* in ([\d.]+) s", run.log)[-1])
        tally.proofs += 1
        tally.checking += checking
        tally.solving += report["seconds"] - checking
        if corpus not in WITH_OBLIGATIONS:
            return None
        outcome = outcome_of(bench, game, proof)
        if outcome in FAILURES and report["kind"] == "circuit" and report["winner"] == 0:
            again = run_capped([*command, "--controller", f"{folder}/controller.aag"], SOLVE_SECONDS)
            if again and again.status == 0 and outcome_of(bench, game, proof) == REPLAYED:
                return WITH_CONTROLLER
        return outcome


def corpora(bench: Bench) -> None:
    tallies = {corpus: Tally() for corpus in CORPORA}
    missed = []
    for corpus, tally in tallies.items():
        for row in bench.corpus_table(f"{corpus}/expected.tsv"):
            parameters = row.get("parameters", "").split()
            game = [str(bench.corpus_file(corpus, row["file"])), *(word for one in parameters for word in ("-p", one))]
            outcome = prove(bench, corpus, game, tally)
            print(f"{corpus}: {row['file']}", *parameters, outcome or "", file=sys.stderr)
            if outcome:
                tally.outcomes[outcome] += 1
            if outcome in FAILURES:
                missed.append([corpus, " ".join([row["file"], *parameters]), outcome])
        bench.target(
            f"{corpus}: checking takes no longer than solving",
            f"{tally.checking:.2f} s against {tally.solving:.2f} s, on {tally.proofs}",
            tally.checking <= tally.solving,
        )
    outcomes = [REPLAYED, WITH_CONTROLLER, *FAILURES, BY_AUTOMATA]
    print_table(
        f"Proofs found in {SOLVE_SECONDS} s of CPU, and replayed in {REPLAY_SECONDS} s",
        ["corpus", "proofs", *outcomes],
        [[name, tallies[name].proofs, *(tallies[name].outcomes[one] for one in outcomes)] for name in WITH_OBLIGATIONS],
    )
    print_table("Not replayed", ["corpus", "game", "why"], missed)


PARTS = [corpora]
