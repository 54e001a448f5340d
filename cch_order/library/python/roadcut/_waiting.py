"""Python handles Ctrl-C only between its own instructions. So the core computes in another thread, while we wait."""
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from . import _core

Result = TypeVar("Result")

# How often `progress` and `cancel` are served. The end of the work is noticed at once.
POLL_SECONDS = 0.05


def run_interruptibly(work: Callable[[_core.Control], Result], progress: Callable[[float], object] | None = None,
                      cancel: threading.Event | None = None) -> Result:
    """Any exception in the calling thread, such as KeyboardInterrupt, stops the work before it is passed on."""
    control = _core.Control()
    result: Future[Result] = Future()

    def compute() -> None:
        try:
            result.set_result(work(control))
        except BaseException as error:
            result.set_exception(error)

    def pass_on_cancel() -> None:
        if cancel is not None and cancel.is_set():
            control.cancel()

    worker = threading.Thread(target=compute, name="roadcut", daemon=False)
    reported = 0.0
    try:
        pass_on_cancel()
        worker.start()
        finished = False
        while not finished:
            finished = bool(wait([result], POLL_SECONDS).done)
            if progress is not None and control.share() > reported:
                reported = control.share()
                progress(reported)
            pass_on_cancel()
    finally:
        control.cancel()
        if worker.is_alive():
            worker.join()
    return result.result()
