"""Shields round Gymnasium's environments. One step is a move of player 0, and player 1's answer.

The user maps observations to variables with `state`, and actions to moves with `move`. Neither wrapper ever
passes on an action that is not proved safe.
"""

import copy
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, SupportsFloat, TypeVar

import gymnasium
import numpy
from gymnasium.utils import RecordConstructorArgs
from numpy.typing import NDArray

from ._shields import Move, Shield, State
from ._values import Value

__all__ = ["CorrectActions", "MaskActions", "UnsafeAction"]

_Observation = TypeVar("_Observation")
_Action = TypeVar("_Action")


class UnsafeAction(RuntimeError):
    """A step was refused: its action is masked, or no action is proved safe. The environment has not moved."""


class _Shielded(gymnasium.Wrapper[_Observation, _Action, _Observation, _Action], RecordConstructorArgs):
    def __init__(
        self,
        env: gymnasium.Env[_Observation, _Action],
        shield: Shield,
        *,
        state: Callable[[_Observation], State],
        move: Callable[[_Action], Move],
    ) -> None:
        # So that `env.spec` can make the environment again. The first record counts.
        RecordConstructorArgs.__init__(self, _disable_deepcopy=True, shield=shield, state=state, move=move)
        super().__init__(env)
        self._shield = copy.copy(shield)  # Environments may share a shield, but not its memory.
        self._to_state = state
        self._to_move = move
        self._state: State | None = None

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[_Observation, dict[str, Any]]:
        observation, info = self.env.reset(seed=seed, options=options)
        self._shield.reset()
        self._state = self._to_state(observation)
        return observation, info

    def _now(self) -> State:
        if self._state is None:
            raise gymnasium.error.ResetNeeded("call reset() first")
        return self._state

    def _is_safe(self, action: _Action) -> bool:
        return self._shield.is_safe(self._now(), self._to_move(action))

    def _all_actions(self) -> list[Any]:
        space = self.action_space
        if not isinstance(space, gymnasium.spaces.Discrete):
            return []
        return list(range(int(space.start), int(space.start) + int(space.n)))

    def _pass_on(self, action: _Action) -> tuple[_Observation, SupportsFloat, bool, bool, dict[str, Any]]:
        if self._shield.has_memory:
            self._shield.play(self._now(), self._to_move(action))
        observation, reward, terminated, truncated, info = self.env.step(action)
        self._state = self._to_state(observation)
        return observation, reward, terminated, truncated, info


class MaskActions(_Shielded[_Observation, _Action]):
    """For a `Discrete` action space. `info["action_mask"]` has a 1 for each safe action, and others are refused."""

    def __init__(
        self,
        env: gymnasium.Env[_Observation, _Action],
        shield: Shield,
        *,
        state: Callable[[_Observation], State],
        move: Callable[[_Action], Move],
    ) -> None:
        super().__init__(env, shield, state=state, move=move)
        if not self._all_actions():
            raise TypeError("a mask needs a Discrete action space; use CorrectActions")

    def action_masks(self) -> NDArray[numpy.bool_]:
        """The current mask, for learners that ask for it."""
        return numpy.array([self._is_safe(action) for action in self._all_actions()])

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[_Observation, dict[str, Any]]:
        observation, info = super().reset(seed=seed, options=options)
        return observation, self._with_mask(info)

    def step(self, action: _Action) -> tuple[_Observation, SupportsFloat, bool, bool, dict[str, Any]]:
        if not self._is_safe(action):
            raise UnsafeAction(f"{self._to_move(action)} is not proved safe at {self._state}")
        observation, reward, terminated, truncated, info = self._pass_on(action)
        return observation, reward, terminated, truncated, self._with_mask(info)

    def _with_mask(self, info: dict[str, Any]) -> dict[str, Any]:
        return {**info, "action_mask": self.action_masks().astype(numpy.int8)}  # As `Discrete.sample` takes it.


class CorrectActions(_Shielded[_Observation, _Action]):
    """Replaces an unsafe action by the nearest safe one. `info` has `"corrected"`, and the `"action"` taken.

    `action` maps moves back to actions. A `Discrete` action space needs none.
    """

    def __init__(
        self,
        env: gymnasium.Env[_Observation, _Action],
        shield: Shield,
        *,
        state: Callable[[_Observation], State],
        move: Callable[[_Action], Move],
        action: Callable[[Move], _Action] | None = None,
    ) -> None:
        RecordConstructorArgs.__init__(
            self, _disable_deepcopy=True, shield=shield, state=state, move=move, action=action
        )
        super().__init__(env, shield, state=state, move=move)
        if action is None and not self._all_actions():
            raise TypeError("this action space needs `action`, which maps moves back to actions")
        self._to_action = action

    def step(self, action: _Action) -> tuple[_Observation, SupportsFloat, bool, bool, dict[str, Any]]:
        wish = self._to_move(action)
        nearest = self._shield.correct(self._now(), wish)
        if nearest is None:
            raise UnsafeAction(f"the proof does not cover {self._state}")
        if nearest is not wish:
            action = self._safe_action(nearest)
        observation, reward, terminated, truncated, info = self._pass_on(action)
        return observation, reward, terminated, truncated, {**info, "corrected": nearest is not wish, "action": action}

    def _safe_action(self, nearest: Move) -> _Action:
        for action in self._actions_near(nearest):
            if self._is_safe(action):
                return action
        raise UnsafeAction(f"{nearest} is safe at {self._state}, but no action that stands for it is")

    def _actions_near(self, nearest: Move) -> Iterator[_Action]:
        if self._to_action is None:
            yield from sorted(self._all_actions(), key=lambda action: _distance(self._to_move(action), nearest))
            return
        yield self._to_action(nearest)
        # That move is on the edge of what is safe, and rounding it, as to float32, can tip it over.
        inner = self._shield.pick(self._now()) or nearest
        if inner.name == nearest.name:
            for share in 1e-6, 1e-4, 1e-2:
                values = {
                    name: _towards(value, inner.arguments[name], share) for name, value in nearest.arguments.items()
                }
                yield self._to_action(Move(nearest.name, **values))
        yield self._to_action(inner)


def _towards(value: Value, goal: Value, share: float) -> Value:
    if isinstance(value, (float, Fraction)) and not isinstance(goal, str):
        return float(value) + share * (float(goal) - float(value))
    return value


def _distance(move: Move, other: Move) -> list[float]:
    """In the order of `Shield.correct`: the kind first, and then argument by argument."""
    if move.name != other.name:
        return [1]
    pairs = [(move.arguments[name], value) for name, value in other.arguments.items()]
    return [0] + [a != b if isinstance(a, str) or isinstance(b, str) else abs(float(a) - float(b)) for a, b in pairs]
