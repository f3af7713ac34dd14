"""Games over variables. Peer: gensys; {} is the game's name, followed for cinderella by the capacity.
Peer: rpgsolve; {} is the game's file."""

import sys

from measure import ROOT, Bench, print_table, run_unchecked

DEEP_CAPACITY = "1.99999999999999999999"
PURSUIT_SIDE = 48
RPG_SECONDS = 20


def beside_gensys(bench: Bench) -> None:
    rows = []
    ratios = []
    for row in bench.corpus_table("arithmetic/gensys.tsv"):
        name = row["game"].removeprefix("dtsynth/")
        if name != "cinderella":
            file = "grid/" + name.replace("_", "-").replace("repairLock", "repair-lock")
            options = []
        elif row["parameter"].endswith("first=environment"):
            capacity = row["parameter"].split(",")[0].removeprefix("C=")
            file, options, name = name, ["-p", f"C={capacity}"], f"{name} {capacity}"
        else:
            continue
        game = ROOT / "encodings" / f"{file}.hv"
        peer_cpu, shown = bench.peer_cpu("gensys", name, row["cpu_s"])
        if name.endswith(DEEP_CAPACITY):
            run = bench.solve(game, 1, *options)
            bench.target(f"{name}: within 1 s", f"{run.cpu:.2f} s, against GenSys's {shown} s", run.cpu <= 1)
            continue
        run = bench.solve(game, int(row["winner"]), *options)
        ratios.append(peer_cpu / run.cpu)
        rows.append([name, run.report()["engine"], f"{run.cpu:.3f}", shown, f"{ratios[-1]:.1f}"])
    print_table("`auto`, CPU seconds", ["game", "engine", "haven", "GenSys", "ratio"], rows)
    bench.target(
        "Cinderella and the grid games: each in a third of GenSys's CPU",
        f"{min(ratios):.1f} to {max(ratios):.0f} times less",
        min(ratios) >= 3,
    )


def pursuit(bench: Bench) -> None:
    run = bench.solve(ROOT / "encodings/cops-and-robber.hv", 0, "-p", f"N={PURSUIT_SIDE}", "--engine", "explicit")
    states = run.report()["stats"]["vertices"]
    bench.target(
        "explicit pursuit: 10^7 states within 3 s of wall time and 1,269 MB",
        f"{states:,} states in {run.wall:.1f} s wall, {run.cpu:.1f} s CPU and {run.megabytes:.0f} MB",
        states >= 10**7 and run.wall <= 3 and run.megabytes <= 1269,
    )


def rpgsolve_cpu(bench: Bench, row: dict[str, str]) -> float | None:
    if "rpgsolve" not in bench.peers:
        return None if row["rpgsolve_cpu_s"].startswith("timeout") else float(row["rpgsolve_cpu_s"])
    game = bench.corpus_file("arithmetic", row["file"])
    run = run_unchecked(["timeout", str(RPG_SECONDS), *bench.peer_command("rpgsolve", game)])
    return run.cpu if run.status == 0 and "ealizable" in run.output else None


def beside_rpgsolve(bench: Bench) -> None:
    times: dict[str, tuple[float | None, float | None]] = {}
    for row in bench.corpus_table("arithmetic/expected.tsv"):
        game = bench.corpus_file("arithmetic", row["file"])
        run = run_unchecked([bench.haven, "solve", str(game), "--json", "--timeout", str(RPG_SECONDS)])
        if run.report()["winner"] not in (None, int(row["winner"])):
            sys.exit(f"wrong verdict on {game}")
        times[game.stem] = (run.cpu if run.status == 0 and run.cpu <= RPG_SECONDS else None, rpgsolve_cpu(bench, row))
    print_table(
        f"`.rpg` games, `auto`, CPU seconds up to {RPG_SECONDS}",
        ["game", "haven", "rpgsolve" if "rpgsolve" in bench.peers else "rpgsolve (recorded)"],
        [[name, *("" if cpu is None else f"{cpu:.2f}" for cpu in pair)] for name, pair in times.items()],
    )
    ours, theirs = (sum(pair[tool] is not None for pair in times.values()) for tool in (0, 1))
    bench.target("more `.rpg` games than rpgsolve", f"{ours} against {theirs}", ours > theirs)
    both = [(our, their) for our, their in times.values() if our is not None and their is not None]
    our_cpu, their_cpu = (sum(pair[tool] for pair in both) for tool in (0, 1))
    bench.target(
        "a fifth of its CPU on those that both solve",
        f"{our_cpu:.1f} s against {their_cpu:.1f} s",
        5 * our_cpu <= their_cpu,
    )


def families(bench: Bench) -> None:
    run = run_unchecked([bench.haven, "solve", str(ROOT / "encodings/cinderella.hv"), "--free", "C"])
    bench.target(
        "Cinderella, `--free C`: decided for every C",
        f"in {run.cpu:.1f} s",
        run.output.startswith("Player 0 wins when\n  C >= 2\nPlayer 1 wins when\n  C < 2\n"),
    )
    short, long = (
        bench.solve(ROOT / "encodings/slow-leak.hv", 1, "-p", f"CAPACITY={size}", "--engine", "smt-fixpoint")
        for size in (10, 10**9)
    )
    bench.target(
        "`smt-fixpoint`: a tank that overflows after 10^9 steps costs at most twice what one does after 10",
        f"{long.cpu:.3f} s against {short.cpu:.3f} s",
        long.cpu <= 2 * short.cpu,
    )
    for heaps in (3, 4):
        run = bench.solve(ROOT / "encodings/nim.hv", 0, "-p", f"HEAPS={heaps}")
        bench.target(
            f"Nim with {heaps} heaps, `auto`: within 5 s", f"{run.wall:.1f} s wall, {run.cpu:.1f} s CPU", run.wall <= 5
        )


PARTS = [beside_gensys, pursuit, beside_rpgsolve, families]
