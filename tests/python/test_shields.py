import copy
import pickle
import random
import unittest
from fractions import Fraction
from types import MappingProxyType

from support import DEADLINE, EDGE, ENDLESS, TANK

import haven
from haven import Move


class Moves(unittest.TestCase):
    def test_they_are_values(self):
        move = Move("go", name=0.5)
        self.assertEqual((move.name, move.arguments), ("go", {"name": 0.5}))
        self.assertEqual({move, Move("go", name=Fraction(1, 2)), pickle.loads(pickle.dumps(move))}, {move})
        self.assertNotEqual(move, Move("go", name=1))
        self.assertEqual(eval(repr(move)), move)
        with self.assertRaises(TypeError):
            move.arguments["name"] = 1


class Shields(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.tank = haven.Shield(haven.load(TANK))
        cls.edge = haven.Shield(haven.parse(EDGE))

    def test_finitely_many_moves(self):
        pump, wait = Move("pump"), Move("wait")
        for level, allowed in (2.4, [pump]), (Fraction(5, 2), [pump, wait]), (7, [pump, wait]), (7.1, [wait]), (11, []):
            state = MappingProxyType({"level": level})
            self.assertEqual(self.tank.allowed(state), allowed)
            self.assertEqual([move for move in (pump, wait) if self.tank.is_safe(state, move)], allowed)
            self.assertIn(self.tank.pick(state), allowed or [None])
            self.assertIn(self.tank.correct(state, pump), allowed[:1] or [None])
        self.assertEqual((self.tank.variables, self.tank.moves), (("level",), {"pump": (), "wait": ()}))
        self.assertIsNone(self.tank.pick({"level": 5, "turn": "player1"}))

    def test_real_arguments(self):
        wish = Move("push", u=0.1)
        self.assertIs(self.edge.correct({"x": 3.9}, wish), wish)
        self.assertFalse(self.edge.is_safe({"x": 3.9}, Move("push", u=Fraction(0.1))))
        self.assertEqual(self.edge.correct({"x": 3.9}, Move("push", u=2)), wish)
        self.assertEqual(self.edge.correct({"x": 0}, Move("push", u=-(10**30))), Move("push", u=-2))
        with self.assertRaisesRegex(haven.InputError, "real number"):
            self.edge.allowed({"x": 0})

    def test_a_margin_survives_bad_sensors(self):
        shield = haven.Shield(haven.parse(EDGE), margin=0.01)
        chance = random.Random(1)
        x = furthest = Fraction(0)
        for _ in range(2000):
            sensor, actuator = (Fraction(chance.choice([-1, 1]), 100) for _ in range(2))
            u = shield.correct({"x": x + sensor}, Move("push", u=2)).arguments["u"]
            x += Fraction(str(u)) + actuator + chance.choice([-1, 1, 1])
            furthest = max(furthest, abs(x))
        self.assertTrue(4.9 < furthest <= 5, furthest)

    def test_every_type_of_value(self):
        game = haven.parse(
            """
            var cell[2]: int
            var light: {red, green}
            var on: bool
            var x: real
            safe true
            player0 copy(n: int, colour: {red, green}, flag: bool, third: real)
              when n == cell[1] and colour == light and flag == on and 3 * third == x {}
            player1 wait {}
            """
        )
        shield = haven.Shield(game)
        state = {"cell": [0, 10**30], "light": "green", "on": True, "x": 1}
        move = shield.pick(state)
        self.assertEqual(repr(move), repr(Move("copy", n=10**30, colour="green", flag=True, third=Fraction(1, 3))))
        self.assertTrue(shield.is_safe(state, move))
        self.assertFalse(shield.is_safe({"cell[0]": 0, "cell[1]": 1, "light": "green", "on": True, "x": 1}, move))

    def test_memory(self):
        shield = haven.Shield(haven.parse(DEADLINE))
        asked, quiet = {"asked": True, "served": False}, {"asked": False, "served": False}
        self.assertTrue(shield.has_memory)
        twins = copy.copy(shield), copy.deepcopy(shield)
        shield.play(asked, Move("idle"))
        self.assertEqual(shield.allowed(quiet), [Move("serve")])
        shield.reset()
        for fresh in shield, *twins:
            self.assertTrue(fresh.is_safe(quiet, Move("idle")))
        shield.play(quiet, Move("idle"))
        shield.observe(asked)
        shield.play(quiet, Move("idle"))
        self.assertEqual(shield.allowed(quiet), [Move("serve")])

    def test_progress(self):
        game = haven.parse("var x: 0..9\ninit x == 0\nreach x == 9\nplayer0 go(by: -1..1) { x += by }\nplayer1 wait {}")
        self.assertEqual(len(haven.Shield(game).allowed({"x": 4})), 3)
        self.assertEqual(haven.Shield(game, progress=True).allowed({"x": 4}), [Move("go", by=1)])

    def test_certificates(self):
        for certificate in self.tank.certificate, haven.solve(haven.load(TANK)).certificate:
            self.assertEqual(haven.Shield(haven.load(TANK), certificate=certificate).pick({"level": 1}), Move("pump"))
        for certificate in self.tank.certificate, "", "{}":
            with self.subTest(certificate), self.assertRaises(haven.InputError):
                haven.Shield(haven.load(TANK, DEMAND=2.75), certificate=certificate)

    def test_where_there_is_none(self):
        with self.assertRaisesRegex(haven.InputError, "loses"):
            haven.Shield(haven.load(TANK, DEMAND=4))
        with self.assertRaises(haven.LimitReached):
            haven.Shield(haven.parse(ENDLESS), timeout=0.2)

    def test_bad_states_and_moves(self):
        for state, move, message in [
            ({}, Move("push", u=0), "'x' needs a value"),
            ({"x": 0, "y": 0}, Move("push", u=0), "'y' is no variable"),
            ({"x": float("nan")}, Move("push", u=0), "'x' takes a number"),
            ({"x": 0}, Move("posh", u=0), "did you mean 'push'"),
            ({"x": 0}, Move("push"), "'u' needs a value"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(haven.InputError, message):
                self.edge.is_safe(state, move)
        endless = []
        endless.append(endless)
        for value in None, endless:
            with self.assertRaisesRegex(TypeError, "needs a number"):
                self.edge.pick({"x": value})
