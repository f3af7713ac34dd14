"""A drone learns to follow a beacon that comes close to the ground and the ceiling, with and without a shield.

    python examples/drone.py drone.svg

It needs Gymnasium and matplotlib. The learner is the cross-entropy method, and knows nothing of the shield.
"""

import math
import sys
from pathlib import Path
from typing import Any, TypeAlias

import gymnasium
import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import haven
from haven.gym import CorrectActions

Vector: TypeAlias = NDArray[np.float32]
Curves: TypeAlias = NDArray[np.float64]

SEEDS = 5
GENERATIONS = 20
POPULATION = 30
ELITE = 6
STEPS = 80


class Drone(gymnasium.Env[Vector, Vector]):
    """The plant of drone.hv, in floating point. A step earns up to 1, and a crash ends the flight."""

    def __init__(self) -> None:
        self.observation_space = gymnasium.spaces.Box(-np.inf, np.inf, (4,))
        self.action_space = gymnasium.spaces.Box(-1, 1, (1,))

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Vector, dict[str, Any]]:
        super().reset(seed=seed)
        self.height, self.speed, self.time = 5.0, 0.0, 0
        return self.observe(), {}

    def step(self, action: Vector) -> tuple[Vector, float, bool, bool, dict[str, Any]]:
        self.height += self.speed / 2
        self.speed += (float(action[0]) + self.np_random.uniform(-0.25, 0.25)) / 2
        self.time += 1
        crashed = not 0 <= self.height <= 10
        reward = 0.0 if crashed else math.exp(-abs(self.height - self.beacon(self.time)))
        return self.observe(), reward, crashed, self.time == STEPS, {}

    def beacon(self, time: int) -> float:
        return 5 + 4.8 * math.sin(time / 8)

    def observe(self) -> Vector:
        beacon = self.beacon(self.time)
        return np.array([self.height, self.speed, beacon, 2 * (self.beacon(self.time + 1) - beacon)], np.float32)


def shielded(env: Drone, shield: haven.Shield) -> gymnasium.Env[Vector, Vector]:
    return CorrectActions[Vector, Vector](
        env,
        shield,
        state=lambda seen: {"height": seen[0], "speed": seen[1]},
        move=lambda action: haven.Move("thrust", u=action[0]),
        action=lambda move: np.array([move.arguments["u"]], np.float32),
    )


def fly(env: gymnasium.Env[Vector, Vector], weights: list[float]) -> tuple[float, bool]:
    """The reward of one flight with a linear policy, and whether it crashed."""
    seen, _ = env.reset()
    total, crashed, is_over = 0.0, False, False
    while not (crashed or is_over):
        height, speed, beacon, climb = seen.tolist()
        features = beacon - height, climb - speed, speed, height / 5 - 1, 1
        thrust = math.tanh(sum(weight * feature for weight, feature in zip(weights, features)))
        seen, reward, crashed, is_over, _ = env.step(np.array([thrust], np.float32))
        total += float(reward)
    return total, crashed


def learn(env: gymnasium.Env[Vector, Vector], seed: int) -> Curves:
    """For each generation, the mean reward and the number of crashes."""
    chance = np.random.default_rng(seed)
    env.reset(seed=seed)
    mean, spread = np.zeros(5), np.ones(5)
    history = []
    for _ in range(GENERATIONS):
        population = chance.normal(mean, spread, (POPULATION, 5))
        rewards, crashes = np.array([fly(env, weights.tolist()) for weights in population]).T
        elite = population[np.argsort(rewards)[-ELITE:]]
        mean, spread = elite.mean(axis=0), elite.std(axis=0) + 0.05
        history.append((rewards.mean(), crashes.sum()))
    return np.array(history)


def plot(runs: dict[str, Curves], path: str) -> None:
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "", "font.family": "sans-serif"})
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3.2), layout="constrained")
    flights = POPULATION * np.arange(1, GENERATIONS + 1)
    for (label, curves), colour in zip(runs.items(), ["#d55e00", "#0072b2"]):
        for axes, values in (left, curves[..., 0]), (right, curves[..., 1].cumsum(axis=1)):
            axes.plot(flights, values.mean(axis=0), color=colour, label=label, linewidth=2)
            axes.fill_between(flights, values.min(axis=0), values.max(axis=0), color=colour, alpha=0.2, linewidth=0)
    for axes, title in (left, "Reward of a flight"), (right, "Crashes so far"):
        axes.set(title=title, xlabel="flights")
        axes.spines[["top", "right"]].set_visible(False)
    left.legend(frameon=False, loc="lower right", title=f"mean and range of {SEEDS} runs")
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def main(picture: str = "drone.svg") -> None:
    # The margin covers the rounding of readings and actions to float32, with room to spare.
    shield = haven.Shield(haven.load(Path(__file__).with_suffix(".hv")), margin=0.01)
    envs = {"without the shield": Drone(), "with the shield": shielded(Drone(), shield)}
    runs = {label: np.array([learn(env, seed) for seed in range(SEEDS)]) for label, env in envs.items()}
    for label, curves in runs.items():
        print(
            f"{label}: {curves[..., 1].sum():.0f} crashes in {SEEDS * GENERATIONS * POPULATION} flights,",
            f"{curves[:, -1, 1].sum():.0f} in the last generations; final reward {curves[:, -1, 0].mean():.1f}",
        )
    plot(runs, picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
