"""Models as users write them, and for every size. Peer: release, an earlier haven; {} is the game, and options are appended."""

import statistics
import sys

from measure import ROOT, Bench, Measurement, print_table, recorded, run_unchecked, seconds

SECONDS = 10


def solved(bench: Bench, game: str, winner: str, *options: str) -> Measurement | None:
    """The run, if it decides the game within the CPU time."""
    run = run_unchecked([bench.haven, "solve", game, "--json", "--timeout", str(SECONDS), *options])
    if run.status == 0 and winner not in ("unknown", str(run.report()["winner"])):
        sys.exit(f"wrong verdict on {game}")
    return run if run.status == 0 and run.cpu <= SECONDS else None


def settings_of(row: dict[str, str]) -> list[str]:
    return [word for setting in row["parameters"].split() for word in ("-p", setting)]


def peer_cpu(bench: Bench, name: str, column: str, game: str, *options: str) -> float | None:
    if name not in bench.peers:
        return recorded(column)
    run = run_unchecked(["timeout", str(SECONDS), *bench.peer_command(name, game), *options])
    return run.cpu if run.status == 0 and run.cpu <= SECONDS else None


def natural_sizes(bench: Bench) -> None:
    rows, times, speedups, delays = [], [], [], []
    for row in bench.corpus_table("models/expected.tsv"):
        game, options = str(bench.corpus_file("models", row["file"])), settings_of(row)
        run = solved(bench, game, row["winner"], *options)
        old = peer_cpu(bench, "release", row["released_cpu_s"], game, *options)
        engine = run.report()["engine"] if run else ""
        rows.append([f"{row['file']} {row['parameters']}", engine, seconds(run.cpu if run else None), seconds(old)])
        if not run:
            continue
        times.append(run.cpu)
        if old is not None and old >= 1:
            speedups.append(old / run.cpu)
        if alone := solved(bench, game, row["winner"], *options, "--engine", engine):
            delays.append(((run.wall - 0.05) / alone.wall, rows[-1][0]))
    print_table(f"`auto`, CPU seconds up to {SECONDS}", ["game", "engine", "haven", bench.heading("release")], rows)
    quick = sum(cpu <= 1 for cpu in times)
    bench.target("38 settings in 10 s, and 30 in 1 s", f"{len(times)} and {quick}", len(times) >= 38 and quick >= 30)
    gain = statistics.geometric_mean(speedups)
    bench.target(
        "20 times faster where the release takes 1 to 10 s", f"{gain:.0f} times, on {len(speedups)}", gain >= 20
    )
    bench.target(
        "`auto` within 3 times the wall time of its winning engine alone, plus 50 ms",
        f"at most {max(delays)[0]:.1f} times, on {max(delays)[1]}",
        max(delays)[0] <= 3,
    )


def decided_for_all(bench: Bench, game: str, parameter: str, *options: str) -> Measurement | None:
    run = run_unchecked(
        [bench.haven, "solve", game, "--free", parameter, "--json", "--timeout", str(SECONDS), *options]
    )
    return run if run.status == 0 else None


def thresholds(bench: Bench) -> None:
    for file, parameter in (("unstable.hv", "X0"), ("acc.hv", "GAP")):
        run = decided_for_all(bench, str(bench.corpus_file("models", file)), parameter)
        bench.target(f"{file}, `--free {parameter}`: exact", f"in {run.cpu:.2f} s" if run else "undecided", bool(run))


def every_size(bench: Bench) -> None:
    table = bench.corpus_table("sizes/expected.tsv")
    runs = [
        decided_for_all(bench, str(bench.corpus_file("sizes", row["file"])), "N", *settings_of(row)) for row in table
    ]
    rows = [[row["file"], seconds(run.cpu if run else None)] for row, run in zip(table, runs)]
    print_table(f"`--free N`, CPU seconds up to {SECONDS}", ["game", "haven"], rows)
    quick = sum(run is not None and run.cpu <= 2 for run in runs)
    bench.target(f"12 of {len(runs)} games for every N, each in 2 s", str(quick), quick >= 12)


def philosophers(bench: Bench) -> None:
    game = ROOT / "encodings/philosophers.hv"
    for patience in (2, 3):
        run = decided_for_all(bench, str(game), "N", "-p", f"PATIENCE={patience}")
        bench.target(
            f"philosophers, `--free N` with PATIENCE = {patience}: in 0.5 s",
            f"{run.cpu:.3f} s" if run else "undecided",
            run is not None and run.cpu <= 0.5,
        )
    for size in (40, 100_000):
        cpu = bench.solve(game, 0, "-p", f"N={size}").cpu
        bench.target(f"philosophers, N = {size:,}: in 1 s", f"{cpu:.3f} s", cpu <= 1)


PARTS = [natural_sizes, thresholds, every_size, philosophers]
