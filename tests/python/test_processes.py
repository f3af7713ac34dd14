"""haven among the threads, signals and children of the program that uses it."""

import os
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support import ENDLESS, TANK

import haven


def workers(process="self"):
    found = []
    for children in Path(f"/proc/{process}/task").glob("*/children"):
        try:
            found += map(int, children.read_text().split())
        except OSError:  # The thread has ended.
            pass
    return found


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.01)


class Processes(unittest.TestCase):
    def handle(self, number, handler):
        self.addCleanup(signal.signal, number, signal.signal(number, handler))

    def meanwhile(self, action):
        thread = threading.Thread(target=action)
        thread.start()
        self.addCleanup(thread.join)

    def test_other_threads_run(self):
        with ThreadPoolExecutor(1) as pool:
            solving = pool.submit(haven.solve, haven.parse(ENDLESS), timeout=1)
            ticks = 0
            while not solving.done():
                ticks += 1
                time.sleep(0.005)
        self.assertIsNone(solving.result().winner)
        self.assertGreater(ticks, 10)

    def test_threads_solve_at_once(self):
        def winner(index):
            game = haven.load(TANK, DEMAND=2 + 2 * (index % 2))
            return haven.solve(game, fork=index % 3 == 0, timeout=60).winner

        with ThreadPoolExecutor(4) as pool:
            winners = pool.map(winner, range(12))
            self.assertEqual(haven.solve(haven.load(TANK)).winner, 0)
            self.assertEqual(list(winners), [0, 1] * 6)

    def test_ctrl_c_stops_each_call(self):
        self.handle(signal.SIGINT, signal.default_int_handler)
        game = haven.parse("param UNUSED: int = 0" + ENDLESS)
        for name, call in {
            "workers": lambda: haven.solve(game, timeout=60),
            "thread": lambda: haven.solve(game, timeout=60, fork=False),
            "shield": lambda: haven.Shield(game, timeout=60),
            "sweep": lambda: haven.sweep(game, {"UNUSED": range(3)}, timeout=60),
        }.items():
            with self.subTest(name):
                start = time.monotonic()
                with self.assertRaises(KeyboardInterrupt):
                    self.meanwhile(lambda: (time.sleep(0.3), os.kill(os.getpid(), signal.SIGINT)))
                    call()
                self.assertLess(time.monotonic() - start, 10)
                wait_until(lambda: len(os.listdir("/proc/self/task")) == 1)
                self.assertEqual(workers(), [])
        self.assertEqual(haven.solve(haven.load(TANK)).winner, 0)

    def test_ctrl_c_stops_a_read_that_blocks(self):
        self.handle(signal.SIGINT, signal.default_int_handler)
        pipe = Path(self.enterContext(tempfile.TemporaryDirectory()), "pipe")
        os.mkfifo(pipe)
        writer = os.open(pipe, os.O_RDWR)
        with self.assertRaises(KeyboardInterrupt):
            self.meanwhile(lambda: (time.sleep(0.3), os.kill(os.getpid(), signal.SIGINT)))
            haven.load(pipe)
        self.assertEqual(haven.solve(haven.load(TANK)).winner, 0)
        os.close(writer)
        wait_until(lambda: len(os.listdir("/proc/self/task")) == 1)

    def test_a_handler_that_returns_does_not_stop_the_call(self):
        seen = []
        self.handle(signal.SIGINT, lambda *_: seen.append(workers()))
        self.meanwhile(lambda: (wait_until(workers), os.kill(os.getpid(), signal.SIGINT)))
        self.assertIn("time limit", haven.solve(haven.parse(ENDLESS), timeout=2).reason)
        self.assertEqual(len(seen), 1)
        self.assertNotEqual(seen[0], [])

    def test_handlers_do_not_run_in_workers(self):
        reader, writer = map(self.enterContext, socket.socketpair(type=socket.SOCK_STREAM | socket.SOCK_NONBLOCK))
        self.addCleanup(signal.set_wakeup_fd, signal.set_wakeup_fd(writer.fileno()))  # As asyncio does.
        self.handle(signal.SIGUSR1, lambda *_: None)
        self.meanwhile(lambda: (wait_until(workers), os.kill(workers()[0], signal.SIGUSR1)))
        haven.solve(haven.parse(ENDLESS), timeout=1)
        with self.assertRaises(BlockingIOError):
            reader.recv(1)

    def test_children_may_be_ignored(self):
        self.handle(signal.SIGCHLD, signal.SIG_IGN)
        game = haven.load(TANK)
        self.assertEqual(haven.solve(game).winner, 0)
        self.assertIn("<svg", haven.draw(game).svg)

    def test_a_forked_child_can_solve_while_its_parent_does(self):
        script = f"""if True:
            import os, threading, time, haven
            game = haven.parse({ENDLESS!r})
            threading.Thread(target=lambda: haven.solve(game, fork=True), daemon=True).start()
            time.sleep(0.5)
            if os.fork() == 0:
                os._exit(10 + haven.solve(haven.load({str(TANK)!r})).winner)
            print(os.waitstatus_to_exitcode(os.wait()[1]))
        """
        run = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True, timeout=60)
        self.assertEqual((run.returncode, run.stdout), (0, "10\n"), run.stderr)

    def test_the_program_may_end_while_a_thread_solves(self):
        for fork in True, False:
            script = f"""if True:
                import threading, time, haven
                game = haven.parse({ENDLESS!r})
                threading.Thread(target=lambda: haven.solve(game, fork={fork}), daemon=True).start()
                time.sleep(0.5)
            """
            run = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True, timeout=60)
            self.assertEqual((run.returncode, run.stderr), (0, ""))
