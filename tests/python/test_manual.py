import contextlib
import doctest
import re
import tempfile
import unittest
from pathlib import Path

from support import ROOT


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


@contextlib.contextmanager
def beside_the_tank():
    """The README has its readers save its first game as tank.hv."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("tank.hv").write_text(blocks("README.md", "hv")[0])
        yield


class Manual(unittest.TestCase):
    def test_sessions_print_what_they_show(self):
        for page in "README.md", "docs/python.md":
            session = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page, page, 0)
            with self.subTest(page), beside_the_tank():
                outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session)
                self.assertEqual(outcome.failed, 0)
                self.assertGreater(outcome.attempted, 0)
