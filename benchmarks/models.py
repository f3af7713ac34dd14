"""Games over variables. Peer: gensys; {} is the game's name, followed for cinderella by the capacity."""

from measure import ROOT, Bench, print_table

DEEP_CAPACITY = "1.99999999999999999999"
PURSUIT_SIDE = 48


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
            for engine in ("auto", "smt-fixpoint"):
                run = bench.solve(game, 1, *options, "--no-check", "--engine", engine)
                bench.target(
                    f"{name}, `{engine}`, `--no-check`: five times faster than GenSys",
                    f"{run.wall:.1f} s wall, {run.cpu:.1f} s CPU, against {shown} s CPU",
                    5 * run.wall <= peer_cpu,
                )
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
        "explicit pursuit: a million states a second, and 10^7 states in 2 GB",
        f"{states:,} states in {run.cpu:.1f} s and {run.megabytes:.0f} MB, solved and checked",
        states >= 10**7 and states / run.cpu >= 10**6 and run.megabytes <= 2048,
    )


def run(bench: Bench) -> None:
    beside_gensys(bench)
    pursuit(bench)
