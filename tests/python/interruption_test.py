"""A long call leaves the interpreter free, and can be stopped."""
import os
import signal
import threading
import unittest

import script_test
from grids import grid

import roadcut

LARGE = grid(300)


class LongCalls(unittest.TestCase):
    def setUp(self) -> None:
        self.shares: list[float] = []

    def tearDown(self) -> None:
        self.assertNotIn("roadcut", [thread.name for thread in threading.enumerate()])

    def test_progress_rises_to_one_in_the_calling_thread(self) -> None:
        def note(share: float) -> None:
            self.assertIs(threading.current_thread(), threading.main_thread())
            self.shares.append(share)

        roadcut.cch_order(*grid(40), progress=note)
        self.assertEqual(self.shares, sorted(set(self.shares)))
        self.assertEqual(self.shares[-1], 1)

    def test_python_runs_in_the_middle_of_the_work_and_can_cancel_it(self) -> None:
        cancel = threading.Event()

        def note(share: float) -> None:
            self.shares.append(share)
            cancel.set()

        with self.assertRaises(roadcut.Cancelled):
            roadcut.cch_order(*LARGE, progress=note, cancel=cancel)
        self.assertLess(self.shares[-1], 1)
        with self.assertRaises(roadcut.Cancelled):
            roadcut.find_separator(*LARGE, cancel=cancel)

    def test_ctrl_c_stops_the_work(self) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)

        def press_ctrl_c(share: float) -> None:
            self.shares.append(share)
            if len(self.shares) == 1:
                threading.Timer(0.01, os.kill, (os.getpid(), signal.SIGINT)).start()

        with self.assertRaises(KeyboardInterrupt):
            roadcut.cch_order(*LARGE, preset="best", progress=press_ctrl_c)
        self.assertLess(self.shares[-1], 1)

    def test_an_exception_of_the_progress_function_reaches_the_caller(self) -> None:
        with self.assertRaises(ZeroDivisionError):
            roadcut.cch_order(*LARGE, progress=lambda share: share / 0)


if __name__ == "__main__":
    script_test.main()
