"""Player 0's proved strategy, on numbers."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import TypeAlias

from . import _native
from ._errors import InputError
from ._games import Game
from ._values import Value, Values, settings, to_text

State: TypeAlias = Mapping[str, Values]


class Move:
    """An immutable move of player 0, such as `Move("thrust", u=0.3)`."""

    __slots__ = ("_name", "_arguments")

    def __init__(self, name: str, /, **arguments: Value) -> None:
        self._name = name
        self._arguments = arguments

    @property
    def name(self) -> str:
        return self._name

    @property
    def arguments(self) -> Mapping[str, Value]:
        return MappingProxyType(self._arguments)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Move):
            return NotImplemented
        return self._name == other._name and self._arguments == other._arguments

    def __hash__(self) -> int:
        return hash((self._name, frozenset(self._arguments.items())))

    def __repr__(self) -> str:
        arguments = "".join(f", {name}={value!r}" for name, value in self._arguments.items())
        return f"Move({self._name!r}{arguments})"


class Shield:
    """A controller, or a shield round an agent. `copy.copy` is cheap, and gives one with a memory of its own.

    A state maps each variable to its value, and is hers to move unless it says otherwise. A float means its
    shortest decimal. Answers have a `Fraction` where a float would not be exact.
    """

    def __init__(
        self,
        game: Game,
        *,
        certificate: str | None = None,
        margin: Value | None = None,
        progress: bool = False,
        timeout: float | None = None,
        memory: int | None = None,
        engine: str = "auto",
        jobs: int | None = None,
        fork: bool | None = None,
    ) -> None:
        """Solves the game, or checks `certificate` instead.

        With `margin`, the proof holds although each real is read, and applied, with an error of up to that.
        With `progress`, a move is safe only if it also brings her nearer to a goal beyond safety.
        Raises InputError if there is no such shield, and LimitReached if the winner stays unknown.
        """
        if certificate == "":  # The library would solve the game instead.
            raise InputError("the certificate is empty")
        error = "" if margin is None else to_text(margin)
        options = settings(timeout, memory, engine, jobs, fork)
        self._shield = _native.Shield(game._loaded, certificate or "", error, progress, options)

    @property
    def certificate(self) -> str:
        """To store, for a later shield with the same margin."""
        return self._shield.certificate()

    @property
    def variables(self) -> tuple[str, ...]:
        """The names that a state must have."""
        return self._shield.variables()

    @property
    def moves(self) -> Mapping[str, tuple[str, ...]]:
        """The names of her moves, each with those of its arguments."""
        return self._shield.moves()

    def is_safe(self, state: State, move: Move) -> bool:
        """Whether the move is legal, and the proof shows that she still wins after it."""
        return self._shield.is_safe(dict(state), move._name, move._arguments)

    def pick(self, state: State) -> Move | None:
        """A safe move that makes progress. None if she is not to move, or the proof does not cover the state."""
        found = self._shield.pick(dict(state))
        return None if found is None else Move(found[0], **found[1])

    def correct(self, state: State, move: Move) -> Move | None:
        """This very move if it is safe. Else the nearest safe one of its kind; else `pick`."""
        found = self._shield.correct(dict(state), move._name, move._arguments)
        if found is True:
            return move
        return None if found is None else Move(found[0], **found[1])

    def allowed(self, state: State) -> list[Move]:
        """All safe moves. Raises InputError if she chooses a real number, or has more than 65,536."""
        return [Move(name, **arguments) for name, arguments in self._shield.allowed(dict(state))]

    @property
    def has_memory(self) -> bool:
        """Whether answers depend on the play so far. If not, `play`, `observe` and `reset` are not needed."""
        return self._shield.has_memory()

    def play(self, state: State, move: Move) -> None:
        """Tells the memory that she makes this move, which must be legal."""
        self._shield.play(dict(state), move._name, move._arguments)

    def observe(self, state: State) -> None:
        """Tells the memory of a state in which player 1 moves, and which does not follow from her move."""
        self._shield.observe(dict(state))

    def reset(self) -> None:
        """Starts a new play."""
        self._shield.reset()

    def __copy__(self) -> "Shield":
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _shield=self._shield.copy())
        return twin

    def __deepcopy__(self, memo: object) -> "Shield":
        return self.__copy__()
