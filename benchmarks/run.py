#!/usr/bin/env python3
"""Time haven beside its peers and print the results as Markdown. Exit 1 if a target is missed."""

import argparse
import os
import sys
from pathlib import Path

import bindings
import circuits
import graphs
import models
import proofs
import shields
import synthesis
import textbook
import words
from measure import ROOT, Bench, MissingInputError, print_table

SUITES = {
    "words": words,
    "graphs": graphs,
    "models": models,
    "textbook": textbook,
    "synthesis": synthesis,
    "circuits": circuits,
    "proofs": proofs,
    "shields": shields,
    "bindings": bindings,
}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=" ".join(f"[{name}] {suite.__doc__}" for name, suite in SUITES.items())
    )
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("--haven", type=Path, default=ROOT / "build/haven")
    parser.add_argument(
        "--shared",
        type=Path,
        default=os.environ.get("HAVEN_SHARED") or None,
        metavar="DIR",
        help="the folder with corpus/ and tools/ (default: $HAVEN_SHARED, or else ../shared); "
        "parts that need a missing file are skipped",
    )
    parser.add_argument("--cache", type=Path, default=ROOT / "build/games", help="where generated games are kept")
    parser.add_argument(
        "--peer",
        action="append",
        default=[],
        metavar="NAME=COMMAND",
        help="how to run a peer; without it, the corpus's recorded time is used and marked",
    )
    arguments = parser.parse_args()
    peers = {name: command for name, _, command in (peer.partition("=") for peer in arguments.peer)}
    if not all(peers.values()):
        parser.error("--peer takes NAME=COMMAND")
    if not arguments.haven.exists():
        parser.error(f"{arguments.haven} does not exist; `scripts/run --version` builds it")
    if arguments.shared and not (arguments.shared / "corpus").is_dir():
        parser.error(f"{arguments.shared} has no folder corpus/")

    bench = Bench(arguments.haven, arguments.shared or ROOT.parent / "shared", arguments.cache, peers)
    print(
        f"# Results: {arguments.suite}\n\nWritten by `benchmarks/run.py`; see [the method](../../docs/benchmarks.md).\n"
    )
    for part in SUITES[arguments.suite].PARTS:
        try:
            part(bench)
        except MissingInputError as missing:
            print(f"Skipped: `{part.__name__}`, which needs `{missing}` in the folder that `--shared` names.\n")
    if not bench.targets:
        parser.error("every part of this suite needs the corpus; see docs/benchmarks.md")
    print_table("Targets", ["target", "measured", ""], bench.targets)
    return int(any(row[-1] != "met" for row in bench.targets))


if __name__ == "__main__":
    sys.exit(main())
