import gzip
import pickle
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

from support import ENDLESS, ROOT, TANK

import haven


def is_svg(text):
    return ElementTree.fromstring(text).tag == "{http://www.w3.org/2000/svg}svg"


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))


class Reading(InFolder):
    def test_parameters_are_exact(self):
        text = "param A: real = 0\nparam B: real = 0\nvar x: real\ninit x == A\nsafe x == B\nplayer0 a {}\nplayer1 b {}"
        for a, b, winner in [
            (0.1, Fraction(1, 10), 0),
            (0.1, Fraction(0.1), 1),
            (-1e-7, "-1/10000000", 0),
            (1e22, 10**22, 0),
            (1 / 3, Fraction(1, 3), 1),
        ]:
            with self.subTest(a=a, b=b):
                self.assertEqual(haven.solve(haven.parse(text, A=a, B=b)).winner, winner)

    def test_a_parameter_may_have_any_name(self):
        text = "param text: int = 0\nvar x: int\ninit x == text\nsafe x == 0\nplayer0 a {}\nplayer1 b {}"
        self.assertEqual(haven.solve(haven.parse(text, text=1)).winner, 1)

    def test_errors_have_positions(self):
        with self.assertRaises(haven.InputError) as caught:
            haven.parse("var x: int\ninit x == 0\nsafe  y > 0\n")
        for error in caught.exception, pickle.loads(pickle.dumps(caught.exception)):
            self.assertEqual((error.line, error.column), (3, 7))
            self.assertRegex(str(error), r"^<text>:3:7: .*'y'")

    def test_bad_input(self):
        (self.folder / "bytes.hv").write_bytes(b"var \xff\xfe\xfd: int")
        for path in "missing.hv", "missing\udcff.hv", "bytes.hv", f"{TANK}\0":
            with self.subTest(path=path), self.assertRaises(haven.InputError):
                haven.load(self.folder / path)
        with self.assertRaisesRegex(haven.InputError, "DEMAND"):
            haven.load(TANK, DEMANDS=1)
        for value in float("nan"), float("inf"), "many":
            with self.subTest(value=value), self.assertRaises(haven.InputError):
                haven.load(TANK, DEMAND=value)
        with self.assertRaises(TypeError):
            haven.load(TANK, DEMAND=None)

    def test_every_kind(self):
        (self.folder / "small.pg.gz").write_bytes(gzip.compress(b"parity 1;\n0 2 0 0;\n"))
        paths = [TANK, ROOT / "encodings/box.hv", ROOT / "fuzz/seeds/aiger/won.aag", self.folder / "small.pg.gz"]
        games = [haven.load(path) for path in paths]
        self.assertEqual(len({game.kind for game in games}), 4)
        for game in games:
            with self.subTest(game=game):
                self.assertEqual(haven.check(game, haven.solve(game).certificate).winner, 0)
                self.assertTrue(is_svg(game._repr_svg_()))


class Solving(unittest.TestCase):
    def test_both_winners_with_and_without_workers(self):
        for fork in True, False:
            for demand, winner in (2.5, 0), (4, 1):
                result = haven.solve(haven.load(TANK, DEMAND=demand), fork=fork)
                self.assertEqual((result.winner, result.checked, result.conditions), (winner, True, None))
                self.assertIn(f"Player {winner} wins", str(result))

    def test_a_limit_gives_unknown(self):
        result = haven.solve(haven.parse(ENDLESS), timeout=0.3)
        self.assertEqual((result.winner, result.certificate), (None, ""))
        self.assertIn("time limit", result.reason)
        self.assertIn("time limit", result._repr_html_())

    def test_options(self):
        game = haven.load(TANK)
        result = haven.solve(game, engine="smt-fixpoint", certificate=False)
        self.assertEqual((result.winner, result.engine, result.certificate), (0, "smt-fixpoint", ""))
        for options in {"engine": "luck"}, {"timeout": 0}, {"timeout": float("nan")}, {"memory": -1}, {"jobs": 0}:
            with self.subTest(options), self.assertRaises(haven.InputError):
                haven.solve(game, **options)

    def test_check(self):
        certificate = haven.solve(haven.load(TANK)).certificate
        self.assertTrue(haven.check(haven.load(TANK), certificate))
        refused = haven.check(haven.load(TANK, DEMAND=4), certificate)
        self.assertFalse(refused)
        self.assertIsNone(refused.winner)
        self.assertNotEqual(refused.flaw, "")
        with self.assertRaises(haven.InputError):
            haven.check(haven.load(TANK), "{")

    def test_free_parameters(self):
        game = haven.load(TANK, DEMAND="free")
        result = haven.solve(game)
        self.assertIsNone(result.winner)
        self.assertIn("DEMAND", result.conditions.player0_wins_when)
        self.assertEqual(result.conditions.undecided_when, "false")
        checked = haven.check(game, result.certificate)
        self.assertEqual((checked.valid, checked.winner), (True, None))
        self.assertIn("DEMAND", checked.claim)

    def test_results_can_go_to_other_processes(self):
        result = pickle.loads(pickle.dumps(haven.solve(haven.load(TANK, DEMAND=4))))
        self.assertEqual(haven.check(result.game, result.certificate).winner, 1)


class Sweeping(InFolder):
    def test_points(self):
        found = haven.sweep(haven.load(TANK, PUMP=2), {"DEMAND": [0, Fraction(1, 3), 2, 2.5]})
        self.assertEqual(
            [(point.parameters, point.valid, point.winner) for point in found.points],
            [
                ({"PUMP": 2, "DEMAND": 0}, False, None),
                ({"PUMP": 2, "DEMAND": Fraction(1, 3)}, True, 0),
                ({"PUMP": 2, "DEMAND": 2}, True, 0),
                ({"PUMP": 2, "DEMAND": 2.5}, True, 1),
            ],
        )
        self.assertIn("DEMAND", repr(found))
        self.assertTrue(is_svg(found._repr_svg_()))

    def test_text_ranges_and_resuming(self):
        game = haven.parse(TANK.read_text(), DEMAND=1)
        axes = {"DEMAND": "2..4", "PUMP": range(2, 4)}
        first = haven.sweep(game, axes, file=self.folder / "tank.csv")
        self.assertEqual([point.winner for point in first.points], [0, 0, 1, 0, 1, 1])
        rows = (self.folder / "tank.csv").read_text()
        again = haven.sweep(game, axes, file=self.folder / "tank.csv")
        self.assertEqual([point.winner for point in again.points], [0, 0, 1, 0, 1, 1])
        self.assertEqual((self.folder / "tank.csv").read_text(), rows)

    def test_bad_axes(self):
        for axes in {"DEMANDS": [1]}, {"DEMAND": []}, {"DEMAND": "1.."}:
            with self.subTest(axes), self.assertRaises(haven.InputError):
                haven.sweep(haven.load(TANK), axes)


class Drawing(InFolder):
    def test_a_picture_is_saved(self):
        picture = haven.draw(haven.load(TANK), "region", axes={"level": range(11)})
        picture.save(self.folder / "tank.svg")
        self.assertTrue(is_svg((self.folder / "tank.svg").read_text()))
        self.assertIn("level", picture._repr_svg_())

    def test_a_result_shows_words_and_picture(self):
        page = ElementTree.fromstring(f"<p>{haven.solve(haven.load(TANK))._repr_html_()}</img></p>")
        self.assertIn("level <= 10", page.find("pre").text)
        self.assertRegex(page.find("img").get("src"), r"^data:image/svg\+xml,.*level")

    def test_what_does_not_fit(self):
        for picture in "bdd", "portrait":
            with self.subTest(picture), self.assertRaises(haven.InputError):
                haven.draw(haven.load(TANK), picture)
