"""AIGER games. Peers: abssynthe, where {} is the game; abssynthe-controller, which also writes to {out}."""

import subprocess
import sys
import tempfile
from pathlib import Path

from measure import ROOT, Bench, Measurement, print_table, run_capped

CPU_SECONDS = 10
VERDICT_STATUSES = {10: 0, 20: 1}
CHECKED = "auto, checked"
RUNS: dict[str, list[str]] = {
    "bdd": ["--engine", "bdd", "--no-check"],
    "sat": ["--engine", "sat", "--no-check"],
    "auto": ["--no-check"],
    CHECKED: [],
}
TARGETS = {"bdd": 50, "sat": 30, "auto": 70, CHECKED: 68}
PEER = "AbsSynthe"

Times = dict[str, float]


def decide(command: list[str], winner: int) -> Measurement | None:
    """None unless the command gives its verdict within the limit. A wrong one ends the benchmark."""
    run = run_capped(command, CPU_SECONDS)
    if run is None or run.status not in VERDICT_STATUSES:
        return None
    if VERDICT_STATUSES[run.status] != winner:
        sys.exit(f"wrong verdict: {command}")
    return run


def count_gates(path: Path) -> int:
    return int(path.read_text(encoding="latin-1").split(maxsplit=6)[5])


def controller_size(command: list[str], game: Path) -> int | None:
    """The gates that the solution adds to the game."""
    with tempfile.TemporaryDirectory() as folder:
        solution = Path(folder, "solution.aag")
        if not decide([word.replace("{out}", str(solution)) for word in command], 0):
            return None
        return count_gates(solution) - count_gates(game)


def draw_cactus(times: dict[str, Times], path: Path) -> None:
    script = [
        "set terminal svg size 640,400 background 'white'",
        "set xlabel 'games solved'; set ylabel 'CPU seconds for each'",
        "set logscale y; set key top left; set grid",
        "plot " + ", ".join(f"'-' with lines linewidth 2 title '{name}'" for name in times),
    ]
    for solved in times.values():
        script += [f"{rank} {cpu:.4f}" for rank, cpu in enumerate(sorted(solved.values()), 1)] + ["e"]
    drawn = subprocess.run(["gnuplot"], input="\n".join(script), capture_output=True, text=True, check=True)
    path.write_text(drawn.stdout)


def verdicts(bench: Bench, games: dict[Path, dict[str, str]]) -> dict[str, Times]:
    times: dict[str, Times] = {name: {} for name in [*RUNS, PEER]}
    for game, row in games.items():
        commands = {name: [bench.haven, "solve", str(game), "--syntcomp", *RUNS[name]] for name in RUNS}
        if "abssynthe" in bench.peers:
            commands[PEER] = bench.peer_command("abssynthe", game)
        elif not row["abssynthe_cpu_s"].startswith(">"):
            times[PEER][game.stem] = float(row["abssynthe_cpu_s"])
        for name, command in commands.items():
            if run := decide(command, int(row["winner"])):
                times[name][game.stem] = run.cpu
    print_table(
        f"CPU seconds, up to {CPU_SECONDS}" + ("" if "abssynthe" in bench.peers else f" ({PEER}: recorded)"),
        ["game", *times],
        [["solved", *(len(solved) for solved in times.values())]]
        + [[game.stem, *(f"{t[game.stem]:.2f}" if game.stem in t else "" for t in times.values())] for game in games],
    )
    return times


def controllers(bench: Bench, games: list[Path]) -> None:
    rows = []
    for game in games:
        ours = [bench.haven, "solve", str(game), "--syntcomp", "--no-check", "--controller", "{out}"]
        has_peer = "abssynthe-controller" in bench.peers
        theirs = controller_size(bench.peer_command("abssynthe-controller", game), game) if has_peer else None
        rows.append((game.stem, controller_size(ours, game), theirs))
    print_table(
        "Gates added by a controller, `auto`",
        ["game", "haven", PEER],
        [["" if cell is None else cell for cell in row] for row in rows],
    )


def huge_models(bench: Bench) -> None:
    rows = []
    models = [
        ("cops-and-robber", 2**17, 2 * 2**68, 0),
        ("philosophers", 41, 2 * 4**41, 1),
        ("philosophers", 40, 2 * 4**40, 0),
    ]
    for name, size, states, winner in models:
        run = bench.solve(ROOT / f"encodings/{name}.hv", winner, "-p", f"N={size}", "--engine", "bdd")
        rows.append([f"{name}, N = {size}", f"{states:.1e}", winner, f"{run.cpu:.2f}"])
        bench.target(f"{name}, N = {size}: checked in under 10 s", f"{run.cpu:.2f} s", run.cpu < 10)
    print_table("Bit-blasted models, `bdd`, checked", ["game", "states", "winner", "CPU seconds"], rows)


def corpus(bench: Bench) -> None:
    games = {bench.corpus_file("circuits", row["file"]): row for row in bench.corpus_table("circuits/expected.tsv")}
    times = verdicts(bench, games)
    draw_cactus(times, ROOT / "benchmarks/results/circuits.svg")
    print("![Games solved against the time for each](circuits.svg)\n")
    both = times[CHECKED].keys() & times[PEER].keys()
    controllers(bench, [game for game, row in games.items() if game.stem in both and row["winner"] == "0"])
    for name, target in TARGETS.items():
        bench.target(f"{name} solves {target}", str(len(times[name])), len(times[name]) >= target)
    ours, theirs = (sum(times[name][game] for game in both) for name in (CHECKED, PEER))
    bench.target(
        f"{CHECKED}: half of {PEER}'s CPU on the games that both solve",
        f"{ours:.1f} s against {theirs:.1f} s on {len(both)}",
        2 * ours <= theirs,
    )


PARTS = [corpus, huge_models]
