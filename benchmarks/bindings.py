"""Shields, timed from Python. It needs the package, as `scripts/test` builds it beside haven."""

import random
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

from measure import Bench, print_table

CASES = 2000
ROUNDS = 9
MICROSECONDS = 50

State = dict[str, float]
Choose = Callable[[float, float], float]


def pendulum(state: State, u: float, choose: Choose) -> State:
    return {"th": state["th"] + 0.1 * state["w"], "w": state["w"] + state["th"] + u + choose(-0.1, 0.1)}


def cruise(state: State, a: float, choose: Choose) -> State:
    # Without a margin the plant must be exact, so speeds are rounded down to eighths.
    v = max(0, min(20, state["v"] + a * 8 // 1 / 8))
    lead = max(0, min(20, state["lead"] + choose(-4, 1) * 8 // 1 / 8))
    return {"gap": state["gap"] + lead - v, "v": v, "lead": lead}


def time_shield(
    bench: Bench,
    name: str,
    margin: float | None,
    start: State,
    least: float,
    plant: Callable[[State, float, Choose], State],
) -> list[str]:
    import haven  # Only this suite needs it.

    chance = random.Random(1)

    def choose(low: float, high: float) -> float:
        return chance.choice([low, high, chance.uniform(low, high)])

    shield = haven.Shield(haven.load(bench.corpus_file("models", name)), margin=margin)
    ((kind, (argument,)),) = shield.moves.items()
    cases: dict[bool, list[tuple[State, haven.Move]]] = {True: [], False: []}
    while min(map(len, cases.values())) < CASES:
        state = start
        for _ in range(40):
            wish = haven.Move(kind, **{argument: choose(least, 1)})
            move = shield.correct(state, wish) or sys.exit(f"{name}: the shield has no move at {state}")
            cases[move is wish].append((state, wish))
            state = plant(state, float(move.arguments[argument]), choose)

    def microseconds(call: Callable[[State, haven.Move], object], is_safe: bool) -> float:
        before = time.process_time()
        for state, wish in cases[is_safe][:CASES]:
            call(state, wish)
        return (time.process_time() - before) * 1e6 / CASES

    times = [
        statistics.median(microseconds(call, is_safe) for _ in range(ROUNDS))
        for call in (shield.is_safe, shield.correct)
        for is_safe in (True, False)
    ]
    title = f"{name}, margin {margin}" if margin else name
    measured = f"{max(times[:2]):.1f} µs and {max(times[2:]):.1f} µs"
    bench.target(f"{title}: `is_safe` and `correct` in {MICROSECONDS} µs each", measured, max(times) <= MICROSECONDS)
    return [title, *(f"{value:.1f}" for value in times)]


def speed(bench: Bench) -> None:
    folder = Path(bench.haven).parent / "python"
    if not any(folder.glob("haven/_native.*.so")):
        sys.exit(f"{folder} has no package; `scripts/test -R Python` builds it")
    sys.path.insert(0, str(folder))
    rows = [
        time_shield(bench, "pendulum.hv", 0.001, {"th": 0, "w": 0}, -1, pendulum),
        time_shield(bench, "acc.hv", None, {"gap": 55, "v": 20, "lead": 20}, -2, cruise),
    ]
    header = ["game", "`is_safe`, safe", "`is_safe`, unsafe", "`correct`, safe", "`correct`, unsafe"]
    print_table("Microseconds of CPU for a call, by the move proposed, at states from plays", header, rows)


PARTS = [speed]
