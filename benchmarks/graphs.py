"""Games on graphs. Peer: oink; {} is the game's file."""

import subprocess
import sys
from pathlib import Path

from measure import Bench, print_table

KINDS = ("random-safety", "chain-safety", "grid-safety")


def generated(bench: Bench, kind: str, vertices: int) -> Path:
    """Large games take minutes to write, so they are kept."""
    path = bench.cache / f"{kind}-{vertices}.pg"
    if not path.exists():
        bench.cache.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(".part")
        with draft.open("w") as output:
            command = [sys.executable, str(bench.shared_file("tools/make_graph.py")), kind, str(vertices), "1"]
            subprocess.run(command, stdout=output, check=True)
        draft.rename(path)
    return path


def large_games(bench: Bench) -> None:
    recorded = {row["kind"]: row for row in bench.corpus_table("graphs/large.tsv")}
    for kind in KINDS:
        game, larger = generated(bench, kind, 10**6), generated(bench, kind, 10**7)
        small = bench.solve(game, None, "--no-check")
        if small.report()["won"][0] != int(recorded[kind]["won_by_0"]):
            sys.exit(f"wrong region on {game}")
        peer = bench.peer("oink", game)
        cpu = peer.cpu if peer else float(recorded[kind]["oink_default_cpu_s"])
        megabytes = peer.megabytes if peer else float(recorded[kind]["oink_default_peak_mib"])
        bench.target(
            f"{kind}, 10^6: a fifth of Oink's CPU and half its memory",
            f"{small.cpu:.3f} s and {small.megabytes:.0f} MB against {cpu:.3f} s and {megabytes:.0f} MB"
            + ("" if peer else " (recorded)"),
            5 * small.cpu <= cpu and 2 * small.megabytes <= megabytes,
        )
        checked = bench.solve(game, None).cpu
        bench.target(f"{kind}, 10^6, checked: faster than Oink", f"{checked:.3f} s against {cpu:.3f} s", checked < cpu)
        large = bench.solve(larger, None, "--no-check", least_runs=3)
        time, memory = large.cpu / small.cpu, large.megabytes / small.megabytes
        bench.target(
            f"{kind}, 10^7: at most 15 times that time and 11 times that memory",
            f"{large.cpu:.2f} s ({time:.1f} times), {large.megabytes:.0f} MB ({memory:.1f} times)",
            time <= 15 and memory <= 11,
        )
        checked = bench.solve(larger, None, least_runs=3).cpu
        bench.target(
            f"{kind}, 10^7: the check adds less than half",
            f"{checked:.2f} s with it ({checked / large.cpu - 1:+.0%})",
            checked < 1.5 * large.cpu,
        )


def corpus(bench: Bench) -> None:
    times = {}
    for row in bench.corpus_table("graphs/expected.tsv"):
        game = bench.corpus_file("graphs", row["file"])
        run = bench.solve(game, None)
        if run.report()["won"][0] != int(row["won_by_0"]):
            sys.exit(f"wrong region on {game}")
        times[row["file"]] = (run.cpu, *bench.peer_cpu("oink", game, row["oink_default_cpu_s"]))
    slowest = sorted(times.items(), key=lambda entry: -max(entry[1][:2]))[:10]
    print_table(
        "The ten corpus games that take either tool longest, CPU seconds",
        ["game", "haven", "Oink"],
        ([name, f"{ours:.3f}", shown] for name, (ours, _, shown) in slowest),
    )
    bench.target(
        "corpus: none slower than twice Oink's time plus 10 ms",
        f"at worst {max(ours / theirs for ours, theirs, _ in times.values()):.2f} times Oink's",
        all(ours <= 2 * theirs + 0.010 for ours, theirs, _ in times.values()),
    )
    total, peer_total = sum(time[0] for time in times.values()), sum(time[1] for time in times.values())
    bench.target("corpus: faster in total", f"{total:.2f} s against {peer_total:.2f} s", total < peer_total)


PARTS = [corpus, large_games]
