"""Games, their pictures, and what is decided about them."""

import html
import os
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple
from urllib.parse import quote

from . import _native
from ._errors import InputError, LimitReached
from ._values import Axes, Path, Value, from_text, settings, to_axes, to_path, to_text

# What a notebook may spend on a picture that nobody asked for.
PREVIEW_SECONDS = 5


class Game:
    """An immutable game of any kind, from `load` or `parse`."""

    def __init__(self, name: str, text: str | None, parameters: dict[str, str]) -> None:
        self._loaded = _native.Game(to_path(name), text, parameters)
        self._name = name
        # Sweeps and pickles read the file again, perhaps from another folder.
        self._source = name if text is not None else os.path.abspath(name)
        self._text = text
        self._parameters = parameters

    @property
    def kind(self) -> str:
        """The kind of arena, as `haven solve --json` names it."""
        return self._loaded.kind()

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is legal in the input but probably not meant."""
        return self._loaded.warnings()

    def __repr__(self) -> str:
        values = "".join(f" {name}={value}" for name, value in self._parameters.items())
        return f"<haven.Game {self._name!r}{values}>"

    def __reduce__(self) -> tuple[object, ...]:
        return Game, (self._source, self._text, self._parameters)

    def __deepcopy__(self, memo: object) -> "Game":
        return self

    @cached_property
    def _preview(self) -> str | None:
        try:
            return draw(self, timeout=PREVIEW_SECONDS).svg
        except (InputError, LimitReached):
            return None

    def _repr_svg_(self) -> str | None:
        return self._preview


def load(path: Path, /, **parameters: Value) -> Game:
    """Reads a game in any format. The value "free" leaves a parameter unknown."""
    return Game(os.fspath(path), None, {name: to_text(value) for name, value in parameters.items()})


def parse(text: str, /, **parameters: Value) -> Game:
    """Like `load`, from text."""
    return Game("<text>", text, {name: to_text(value) for name, value in parameters.items()})


class Conditions(NamedTuple):
    """SMT-LIB terms over the free parameters."""

    player0_wins_when: str
    player1_wins_when: str
    undecided_when: str


@dataclass(frozen=True, kw_only=True)
class Result:
    winner: int | None
    """0 or 1. None if it is unknown, or depends on free parameters."""
    reason: str
    """Why it is unknown."""
    engine: str
    checked: bool
    """Whether the independent checker accepted the certificate."""
    seconds: float
    conditions: Conditions | None
    warnings: tuple[str, ...]
    """What the answer rests on that may not be meant."""
    explanation: str = field(repr=False)
    """Lines for a person, not for parsing."""
    certificate: str = field(repr=False)
    """JSON text for `check` and `Shield`; empty if nothing is decided."""
    stats: dict[str, int] = field(repr=False)
    game: Game = field(repr=False)

    def __str__(self) -> str:
        if self.winner is not None:
            verdict = f"Player {self.winner} wins.\n"
        else:
            verdict = "" if self.conditions else f"The winner is unknown: {self.reason}.\n"
        return (verdict + self.explanation).rstrip()

    def _repr_svg_(self) -> str | None:
        return None if self.winner is None else self.game._repr_svg_()

    def _repr_html_(self) -> str:
        svg = self._repr_svg_()
        picture = f'<img alt="The game, solved" src="data:image/svg+xml,{quote(svg)}">' if svg else ""
        return f"<pre>{html.escape(str(self))}</pre>{picture}"


def solve(
    game: Game,
    *,
    timeout: float | None = None,
    memory: int | None = None,
    engine: str = "auto",
    jobs: int | None = None,
    fork: bool | None = None,
    certificate: bool = True,
) -> Result:
    """Decides the game and checks the proof, or says why it could not.

    `timeout` is in seconds, and `memory` in MiB for this whole process and its workers. `fork` says whether
    engines run in worker processes, `jobs` at a time; by default they do if the main thread calls.
    """
    answer = _native.solve(game._loaded, settings(timeout, memory, engine, jobs, fork), certificate)
    terms = answer.pop("conditions")
    return Result(**answer, conditions=terms and Conditions(*terms), game=game)


@dataclass(frozen=True, kw_only=True)
class CheckResult:
    """It is true if the certificate is valid."""

    valid: bool
    winner: int | None
    """For whom a valid certificate speaks, unless it has free parameters."""
    flaw: str
    """The first condition that an invalid certificate breaks, with a witness."""
    claim: str
    """What a valid certificate with free parameters shows."""

    def __bool__(self) -> bool:
        return self.valid


def check(game: Game, certificate: str, *, timeout: float | None = None, memory: int | None = None) -> CheckResult:
    """Checks a certificate's text. Parameters that were free for it must be free in the game."""
    limits = settings(timeout, memory, fork=False)
    valid, winner, flaw, claim = _native.check(game._loaded, certificate, limits)
    return CheckResult(valid=valid, winner=winner if valid and not claim else None, flaw=flaw, claim=claim)


@dataclass(frozen=True)
class Picture:
    """A notebook shows it."""

    svg: str = field(repr=False)

    def save(self, path: Path) -> None:
        """Writes the SVG, whole or not at all."""
        _native.write_file(to_path(path), self.svg)

    def _repr_svg_(self) -> str:
        return self.svg


def draw(
    game: Game,
    picture: Literal["arena", "automaton", "region", "bdd"] | None = None,
    *,
    axes: Axes | None = None,
    timeout: float | None = None,
    memory: int | None = None,
    fork: bool | None = None,
) -> Picture:
    """Solves the game and draws it, with Graphviz. `axes` has up to two variables of a region."""
    kinds = _native.Picture.__members__
    if picture is not None and picture not in kinds:
        raise InputError(f"{picture!r} is no picture; there are {', '.join(kinds)}")
    kind = kinds[picture] if picture else None
    dot = _native.draw(game._loaded, kind, to_axes(axes or {}), settings(timeout, memory, fork=fork))
    return Picture(_native.svg(dot, settings(timeout, memory, fork=False)))


@dataclass(frozen=True, kw_only=True)
class SweepPoint:
    parameters: dict[str, Value]
    winner: int | None
    valid: bool
    """False if the game refuses these values."""
    reason: str
    """Why there is no winner; or else the warnings."""
    engine: str
    seconds: float


class Sweep:
    """What `sweep` found. It prints as a table."""

    def __init__(self, names: list[str], found: _native.Sweep) -> None:
        self._found = found
        self.points = tuple(
            SweepPoint(
                parameters=dict(zip(names, map(from_text, values))),
                winner=winner,
                valid=valid,
                reason=reason,
                engine=engine,
                seconds=seconds,
            )
            for values, winner, valid, reason, engine, seconds in found.points()
        )

    def plot(self) -> Picture:
        """With gnuplot: the times if one parameter varies, and a map if two do."""
        return Picture(self._found.svg(settings(fork=False)))

    def __repr__(self) -> str:
        return self._found.table().rstrip()

    def _repr_svg_(self) -> str | None:
        try:
            return self.plot().svg
        except InputError:
            return None


def sweep(
    game: Game,
    axes: Axes,
    *,
    file: Path | None = None,
    timeout: float | None = None,
    memory: int | None = None,
    engine: str = "auto",
    jobs: int | None = None,
    fork: bool | None = None,
) -> Sweep:
    """Solves the game at each combination of values, which are iterables or text such as "1..4:0.5".

    Other parameters keep the game's values. `timeout` is for each point. The CSV `file` gets a row as each
    point is finished, and the same call resumes from it.
    """
    pairs = to_axes({**{name: value for name, value in game._parameters.items() if name not in axes}, **axes})
    options = settings(timeout, memory, engine, jobs, fork)
    found = _native.Sweep(to_path(game._source), game._text, pairs, to_path(file or ""), options)
    return Sweep([name for name, _ in pairs], found)
