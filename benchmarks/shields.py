"""Exported shields, in closed loop and timed. It needs `cmake --build build --target closed_loop`."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import ROOT, Bench, print_table, run_once, run_unchecked

STEPS = 1_000_000
SOLVE_SECONDS = 20
LOOP_SECONDS = 120
MARGIN = "0.001"

# Times both functions on states from a play, with proposals that are mostly at the ends of their range.
TIMER = """
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include "shield.h"
enum { CASES = 4096, ROUNDS = 100 };
static int64_t states[CASES][HAVEN_VAR_COUNT];
static haven_move wishes[CASES];
static double between(double low, double high) { return rand() % 4 ? (rand() % 2 ? low : high) : low + (high - low) * rand() / RAND_MAX; }
static double clamp(double x, double low, double high) { return x < low ? low : x > high ? high : x; }
int main(void) {
  double x[3] = {START};
  int count = 0, sum = 0;
  for (int step = 0; count < CASES; ++step) {
    if (step % 40 == 0) { const double start[3] = {START}; for (int i = 0; i < 3; ++i) x[i] = start[i]; }
    int64_t *state = states[count];
    for (int i = 0; i < HAVEN_VAR_turn; ++i) state[i] = (int64_t)(x[i] * HAVEN_SCALE + (x[i] < 0 ? -0.5 : 0.5));
    haven_move move = {0, {(int64_t)(WISH * HAVEN_SCALE)}};
    wishes[count] = move;
    if (!haven_correct(state, &move)) return 1;
    if (!haven_is_safe(state, &wishes[count])) ++count;
    const double u = (double)move.arguments[0] / HAVEN_SCALE;
    PLANT
  }
  const clock_t start = clock();
  for (int i = 0; i < CASES * ROUNDS; ++i) sum += haven_is_safe(states[i % CASES], &wishes[i % CASES]);
  const clock_t middle = clock();
  for (int i = 0; i < CASES * ROUNDS; ++i) { haven_move move = wishes[i % CASES]; sum += haven_correct(states[i % CASES], &move); }
  const double unit = 1e6 / CLOCKS_PER_SEC / CASES / ROUNDS;
  printf("%f %f\\n", (double)(middle - start) * unit, (double)(clock() - middle) * unit);
  return sum != CASES * ROUNDS || clamp(0, 0, 0) != 0;
}
"""
PLANTS: dict[str, tuple[list[str], dict[str, str]]] = {
    "pendulum.hv": (
        ["--margin", MARGIN],
        {
            "START": "0",
            "WISH": "between(-1, 1)",
            "PLANT": "{ const double old = x[0]; x[0] += 0.1 * x[1]; x[1] += old + u + between(-0.1, 0.1); }",
        },
    ),
    "acc.hv": (
        [],
        {
            "START": "55, 20, 20",
            "WISH": "between(-2, 1)",
            "PLANT": "x[1] = clamp(x[1] + u, 0, 20); x[2] = clamp(x[2] + (int)between(-4, 1), 0, 20); x[0] += x[2] - x[1];",
        },
    ),
}


def export(bench: Bench, game: Path, header: Path, *options: str) -> str:
    """What stands in the way, or nothing."""
    header.unlink(missing_ok=True)
    command = [bench.haven, "export", str(game), "-o", str(header), "--timeout", str(SOLVE_SECONDS), *options]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    return "" if header.exists() else (run.stdout + run.stderr).strip().splitlines()[-1]


def survive(bench: Bench, game: Path, parameters: list[str], header: Path) -> tuple[str, str]:
    """The outcome, which is `survives`, `lost`, `not solved` or an exception; and details."""
    options = [word for setting in parameters for word in ("-p", setting)]
    tool = Path(bench.haven).parent / "tests/closed_loop"
    if not tool.exists():
        sys.exit(f"{tool} does not exist; see `run.py --help`")
    attempts: list[list[str]] = [[], ["--margin", MARGIN]]
    for margin in attempts:
        obstacle = export(bench, game, header, "--progress", *options, *margin)
        if obstacle and margin:
            return "EXCEPTION", f"exact only on its grid, which the plant leaves; with a margin: {obstacle}"
        if "player 0 loses" in obstacle or "has no objective" in obstacle:
            return "lost", ""
        if obstacle:
            solved = run_unchecked(
                [bench.haven, "solve", str(game), "--timeout", str(SOLVE_SECONDS), "--json", *options]
            )
            return {0: "EXCEPTION", 1: "lost", None: "not solved"}[solved.report()["winner"]], obstacle
        command = [str(tool), str(game), str(header), str(STEPS), str(LOOP_SECONDS), margin[-1] if margin else "0"]
        run = subprocess.run([*command, *parameters], capture_output=True, text=True, check=False)
        if run.returncode != 0:
            return "EXCEPTION", run.stderr.strip().splitlines()[-1]
        report = json.loads(run.stdout)
        if report["fault"]:
            sys.exit(f"the shield of {game} failed: {report['fault']}")
        if not report["off_grid"]:
            break
    details = f"{report['corrections']} corrections" + (f", margin {MARGIN}" if margin else "")
    if report["steps"] < STEPS:
        return "EXCEPTION", f"only {report['steps']} steps in {LOOP_SECONDS} s, with {details}"
    return "survives", details


def closed_loops(bench: Bench, title: str, games: list[tuple[Path, list[str]]]) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for game, parameters in games:
            outcome, details = survive(bench, game, parameters, Path(folder) / "shield.h")
            name = game.relative_to(ROOT / "encodings") if game.is_relative_to(ROOT / "encodings") else game.name
            if outcome != "lost":
                rows.append([" ".join([str(name), *parameters]), outcome, details])
    print_table(f"{title}: 10^6 moves against a hostile agent and opponent", ["game", "outcome", "details"], rows)
    solved = [row for row in rows if row[1] != "not solved"]
    survivors = sum(row[1] == "survives" for row in solved)
    bench.target(
        f"{title}: each game that is won in {SOLVE_SECONDS} s exports, compiles and survives",
        f"{survivors} of {len(solved)}",
        survivors == len(solved),
    )


def encodings(bench: Bench) -> None:
    closed_loops(bench, "`encodings/`", [(game, []) for game in sorted((ROOT / "encodings").rglob("*.hv"))])


def textbook(bench: Bench) -> None:
    rows = [row for row in bench.corpus_table("models/expected.tsv") if row["winner"] == "0"]
    games = [(bench.corpus_file("models", row["file"]), row["parameters"].split()) for row in rows]
    closed_loops(bench, "Textbook games", games)


def speed(bench: Bench) -> None:
    for name, (options, macros) in PLANTS.items():
        with tempfile.TemporaryDirectory() as folder:
            if obstacle := export(bench, bench.corpus_file("models", name), Path(folder) / "shield.h", *options):
                sys.exit(f"{name}: {obstacle}")
            (Path(folder) / "timer.c").write_text(TIMER)
            definitions = [f"-D{macro}={text}" for macro, text in macros.items()]
            run_once(["cc", "-O2", *definitions, f"{folder}/timer.c", "-o", f"{folder}/timer"])
            is_safe, correct = map(float, run_once([f"{folder}/timer"]).output.split())
        bench.target(
            f"{' '.join([name, *options])}, unsafe proposals: `is_safe` and `correct` in 2 µs each",
            f"{is_safe:.2f} µs and {correct:.2f} µs",
            max(is_safe, correct) <= 2,
        )


PARTS = [speed, encodings, textbook]
