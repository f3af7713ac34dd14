"""Games on words. Peers: neider-topcu-sat, neider-topcu-rpni, lstar-psynth; {} is the game's file."""

import tempfile

from measure import ROOT, Bench, measure, print_table


def sat_learner(bench: Bench) -> None:
    rows = []
    ours = theirs = 0.0
    for row in bench.corpus_table("words/paper-runs.tsv"):
        if row["learner"] != "sat" or row["game"].startswith(("scale", "grid")):
            continue
        game = bench.corpus_file("words/paper", f"{row['game']}.rsg")
        cpu = bench.solve(game, 0, "--engine", "learn-sat").cpu
        peer_cpu, shown = bench.peer_cpu("neider-topcu-sat", game, row["cpu_s"])
        rows.append([row["game"], f"{cpu:.4f}", shown, f"{peer_cpu / cpu:.0f}"])
        ours += cpu
        theirs += peer_cpu
    print_table("`learn-sat`, CPU seconds", ["game", "haven", "prototype", "ratio"], rows)
    bench.target(
        "`learn-sat`, six games: 100 times less CPU than the prototype",
        f"{ours:.3f} s against {theirs:.1f} s, {theirs / ours:.0f} times",
        theirs >= 100 * ours,
    )


def corpus(bench: Bench) -> None:
    rows = []
    ratios = []
    for row in bench.corpus_table("words/expected.tsv"):
        game = bench.corpus_file("words", row["file"])
        run = bench.solve(game, int(row["winner"]))
        peer_cpu, shown = bench.peer_cpu(row["peer"], game, row["peer_cpu_s"])
        ratios.append(peer_cpu / run.cpu)
        rows.append([row["file"], run.report()["engine"], f"{run.cpu:.4f}", row["peer"], shown, f"{ratios[-1]:.0f}"])
    print_table("`auto`, CPU seconds", ["game", "engine", "haven", "peer", "its time", "ratio"], rows)
    bench.target(
        "`auto`, each corpus game: 50 times less CPU than its peer",
        f"{min(ratios):.0f} to {max(ratios):.0f} times",
        min(ratios) >= 50,
    )


def scale(bench: Bench) -> None:
    for engine in ("auto", "learn-sat", "learn-rpni", "automata"):
        small, large = (
            bench.solve(ROOT / "encodings/scale.hv", 0, "--engine", engine, "-p", f"N={size}")
            for size in (10_000, 100_000)
        )
        bench.target(
            f"scale, `{engine}`, N from 10,000 to 100,000: time grows at most 15-fold",
            f"{small.wall:.3f} s to {large.wall:.3f} s, {large.wall / small.wall:.1f}-fold",
            large.wall <= 15 * small.wall,
        )
        if engine == "auto":
            bench.target(
                "scale, `auto`, N = 100,000: under 1 s and 200 MB",
                f"{large.wall:.3f} s, {large.megabytes:.0f} MB",
                large.wall < 1 and large.megabytes < 200,
            )


def reproduce(bench: Bench) -> None:
    with tempfile.TemporaryDirectory() as folder:
        wall = measure([bench.haven, "reproduce", "--out", folder]).wall
    bench.target("`reproduce`: under a minute", f"{wall:.1f} s", wall < 60)


PARTS = [sat_learner, corpus, scale, reproduce]
