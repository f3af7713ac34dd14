"""Needs Gymnasium; scripts/try-gym runs it."""

import runpy
import unittest
import warnings
from fractions import Fraction
from types import SimpleNamespace

import gymnasium
import numpy
from gymnasium.spaces import Box, Discrete
from gymnasium.utils.env_checker import check_env
from support import DEADLINE, EDGE, ROOT, TANK
from test_manual import beside_the_tank, blocks

import haven
from haven import Move
from haven.gym import CorrectActions, MaskActions, UnsafeAction


class Plant(gymnasium.Env):
    """One number, which `change` moves. His choices are at the ends of their range."""

    observation_space = Box(-100, 100, (1,), numpy.float64)

    def __init__(self, action_space, start, change, his_choices):
        self.action_space, self.start, self.change, self.his_choices = action_space, start, change, his_choices

    def reset(self, *, seed=None, options=None):
        super().reset(seed=seed)
        self.value = self.start
        return numpy.array([self.value], float), {"own": 1}

    def step(self, action):
        self.value += self.change(action) + self.np_random.choice(self.his_choices)
        return numpy.array([self.value], float), 0.0, False, False, {"own": 1}


def tank(wrapper, start=5):
    plant = Plant(Discrete(2, start=1), start, lambda action: 3 * (action - 1), [0, -2.5])
    moves = {1: Move("wait"), 2: Move("pump")}
    return wrapper(plant, haven.Shield(haven.load(TANK)), state=lambda seen: {"level": seen[0]}, move=moves.get)


def edge(start=0.0, margin=0.001):
    return CorrectActions(
        Plant(Box(-2, 2, (1,)), start, lambda action: float(action[0]), [-1, 1, 1]),
        haven.Shield(haven.parse(EDGE), margin=margin),
        state=lambda seen: {"x": numpy.float32(seen[0]) if margin else seen[0]},
        move=lambda action: Move("push", u=action[0]),
        action=lambda move: numpy.array([move.arguments["u"]], numpy.float32),
    )


class Wrappers(unittest.TestCase):
    def test_gymnasium_accepts_them(self):
        for env in tank(CorrectActions), edge(), tank(MaskActions):
            with self.subTest(env), warnings.catch_warnings(action="ignore", category=UserWarning):
                if isinstance(env, MaskActions):  # The checker does not look at masks.
                    env.unwrapped.his_choices, env.unwrapped.change = [0], lambda action: 0
                check_env(env, skip_render_check=True)

    def test_they_are_made_again_from_their_spec(self):
        spec = gymnasium.envs.registration.EnvSpec("Tank-v0", lambda: tank(MaskActions, start=8).unwrapped)
        shield = haven.Shield(haven.load(TANK))
        maps = {"state": lambda seen: {"level": seen[0]}, "move": {1: Move("wait"), 2: Move("pump")}.get}
        masked = MaskActions(gymnasium.make(spec), shield, **maps).spec.make()
        self.assertEqual(list(masked.reset()[1]["action_mask"]), [1, 0])
        corrected = CorrectActions(gymnasium.make(spec), shield, **maps, action=lambda move: 1).spec.make()
        corrected.reset()
        self.assertEqual(corrected.step(2)[-1]["action"], 1)

    def test_the_example_crashes_only_without_the_shield(self):
        drone = SimpleNamespace(**runpy.run_path(str(ROOT / "examples/drone.py")))
        shield = haven.Shield(haven.load(ROOT / "examples/drone.hv"), margin=0.01)
        bare, safe = (drone.learn(env, seed=7) for env in (drone.Drone(), drone.shielded(drone.Drone(), shield)))
        self.assertGreater(bare[:, 1].sum(), 0)
        self.assertEqual(safe[:, 1].sum(), 0)
        self.assertGreater(safe[-1, 0], 2 * safe[0, 0])

    def test_the_mask_is_exact(self):
        env = tank(MaskActions)
        env.action_space.seed(1)
        (level,), info = env.reset(seed=1)
        masks = set()
        for _ in range(1000):
            self.assertEqual(list(info["action_mask"]), [level >= 2.5, level <= 7])
            self.assertEqual((list(env.action_masks()), info["own"]), (list(info["action_mask"]), 1))
            masks.add(tuple(info["action_mask"]))
            (level,), *_, info = env.step(env.action_space.sample(info["action_mask"]))
        self.assertEqual(len(masks), 3)

    def test_unsafe_steps_are_refused(self):
        for env in tank(MaskActions, start=8), tank(CorrectActions, start=11):
            with self.assertRaises(gymnasium.error.ResetNeeded):
                env.step(2)
            env.reset()
            with self.assertRaises(UnsafeAction):
                env.step(2)
            self.assertEqual(env.unwrapped.value, env.unwrapped.start)

    def test_only_unsafe_actions_are_corrected(self):
        env = tank(CorrectActions)
        (level,), _ = env.reset(seed=1)
        for _ in range(200):
            is_unsafe = level > 7
            (level,), *_, info = env.step(2)
            self.assertEqual(info, {"own": 1, "corrected": is_unsafe, "action": 1 if is_unsafe else 2})

    def test_the_nearest_of_several_actions_is_taken(self):
        pushes = [-2, -1, 0, 1, 2]
        env = CorrectActions(
            Plant(Discrete(5), 3.5, pushes.__getitem__, [0]),
            haven.Shield(haven.parse(EDGE)),
            state=lambda seen: {"x": seen[0]},
            move=lambda action: Move("push", u=pushes[action]),
        )
        env.reset()
        self.assertEqual(pushes[env.step(4)[-1]["action"]], 0)

    def test_a_reckless_agent_comes_close_and_stays_safe(self):
        env = edge()
        env.reset(seed=1)
        furthest = max(env.step(numpy.array([2], numpy.float32))[0][0] for _ in range(5000))
        self.assertTrue(4.99 < furthest <= 5, furthest)

    def test_rounding_does_not_tip_a_correction_over(self):
        self.assertGreater(Fraction(float(numpy.float32(0.1))), Fraction(1, 10))
        env = edge(start=3.9, margin=None)
        env.reset()
        self.assertTrue(0.0999 < float(env.step(numpy.array([2], numpy.float32))[-1]["action"][0]) <= 0.1)

    def test_each_environment_has_its_own_memory(self):
        shield = haven.Shield(haven.parse(DEADLINE))
        first, second = (
            MaskActions(
                Plant(Discrete(2), 0, lambda action: 1, [0]),
                shield,
                state=lambda seen: {"asked": seen[0] == 0, "served": False},
                move=[Move("idle"), Move("serve")].__getitem__,
            )
            for _ in range(2)
        )
        first.reset()
        self.assertEqual(list(first.step(0)[-1]["action_mask"]), [0, 1])
        self.assertEqual(list(second.reset()[1]["action_mask"]), [1, 1])
        self.assertEqual(list(first.action_masks()), [0, 1])
        self.assertEqual(list(first.reset()[1]["action_mask"]), [1, 1])

    def test_vectors_of_environments(self):
        for vector in gymnasium.vector.SyncVectorEnv, gymnasium.vector.AsyncVectorEnv:
            envs = vector([edge, edge])
            self.addCleanup(envs.close)
            envs.reset(seed=1)
            for _ in range(100):
                seen, *_, info = envs.step(numpy.full((2, 1), 2, numpy.float32))
                self.assertLessEqual(seen.max(), 5)
            self.assertEqual(info["corrected"].shape, (2,))

    def test_spaces_that_do_not_fit(self):
        env = edge()
        for wrapper in MaskActions, CorrectActions:
            with self.assertRaises(TypeError):
                wrapper(env.unwrapped, haven.Shield(haven.parse(EDGE)), state=dict, move=Move)

    def test_numpy_values(self):
        text = "param N: int = 1\nvar a[N]: int\nvar on: bool\ninit on\nsafe true\nplayer0 go(n: int) when on and n == a[1] {}\nplayer1 wait {}"
        shield = haven.Shield(haven.parse(text, N=numpy.int64(2)))
        state = {"a": numpy.array([0, 2**60 + 1]), "on": numpy.bool_(True)}
        self.assertEqual(shield.pick(state), Move("go", n=2**60 + 1))

    def test_the_manual(self):
        (code,) = blocks("docs/python.md", "python")
        names = {"env": Plant(Discrete(2), 8, lambda action: 3 * action, [0])}
        with beside_the_tank():
            exec(code, names)
        self.assertEqual(list(names["masked"].reset()[1]["action_mask"]), [1, 0])
        names["corrected"].reset()
        self.assertEqual(names["corrected"].step(1)[-1]["action"], 0)
