"""haven solves large and infinite safety games, proves its answers, and turns them into shields.

    game = haven.load("tank.hv", DEMAND=2.5)
    print(haven.solve(game, timeout=10))
    haven.Shield(game).correct({"level": 3.2}, haven.Move("pump"))

`haven.gym` has wrappers for Gymnasium.
"""

from . import _native
from ._errors import InputError, LimitReached
from ._games import (
    CheckResult,
    Conditions,
    Game,
    Picture,
    Result,
    Sweep,
    SweepPoint,
    check,
    draw,
    load,
    parse,
    solve,
    sweep,
)
from ._shields import Move, Shield, State
from ._values import Value

__version__ = _native.version()
__all__ = [
    "CheckResult",
    "Conditions",
    "Game",
    "InputError",
    "LimitReached",
    "Move",
    "Picture",
    "Result",
    "Shield",
    "State",
    "Sweep",
    "SweepPoint",
    "Value",
    "check",
    "draw",
    "load",
    "parse",
    "solve",
    "sweep",
]
