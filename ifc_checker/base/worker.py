"""A child process that runs functions, so that a crash or a hang in native code costs one error message.

It is a fresh interpreter, never a fork: callers may have threads, and need no `__main__` guard.
"""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from importlib import import_module
from typing import IO, Any, cast

from ifc_checker.base.errors import InputError


class WorkerError(Exception):
    """The child crashed, hung or raised something unforeseen."""


class Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> "Worker":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def submit(self, function: str, *arguments: object) -> None:
        """Start `module:function` and return at once. The name spares this process the function's imports."""
        if self._process is None or self._process.poll() is not None:
            self.close()
            self._process = _start()
        pipe = cast(IO[bytes], self._process.stdin)
        with suppress(OSError):  # A dead child is reported by `result`.
            pickle.dump((function, arguments), pipe)
            pipe.flush()

    def result(self, timeout: float) -> Any:
        if (process := self._process) is None:
            raise WorkerError("was stopped")
        late = threading.Event()

        def give_up() -> None:
            late.set()
            process.kill()

        timer = threading.Timer(timeout, give_up)
        timer.daemon = True
        timer.start()
        try:
            succeeded, value = pickle.load(cast(IO[bytes], process.stdout))
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.close()
            if late.is_set():
                raise WorkerError(f"did not finish within {timeout:g} s (see --timeout)") from None
            raise WorkerError(f"crashed (exit status {process.returncode})") from None
        finally:
            timer.cancel()
        if not succeeded:
            raise value
        return value

    def close(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.kill()
            process.wait()
            for pipe in (process.stdin, process.stdout):
                with suppress(OSError):
                    cast(IO[bytes], pipe).close()


def _start() -> "subprocess.Popen[bytes]":
    # One BLAS thread: the matrices are small, and a batch already fills every core.
    search_path = os.pathsep.join(folder for folder in sys.path if folder)
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": search_path}
    # -P keeps the working folder off the path: a folder of other people's models must not supply modules.
    command = [sys.executable, "-P", "-m", __name__]
    pipe = subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment)


def _serve() -> None:
    # Native code prints to standard output, which would corrupt the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    # Under -m this module is __main__; the parent must be able to unpickle the error by its real name.
    failure = import_module("ifc_checker.base.worker").WorkerError
    while True:
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        module, name = function.split(":")
        try:
            reply = (True, getattr(import_module(module), name)(*arguments))
        except InputError as error:
            reply = (False, error)
        except Exception as error:
            reply = (False, failure(f"stopped with {type(error).__name__}: {error}"))
        pickle.dump(reply, replies, pickle.HIGHEST_PROTOCOL)
        replies.flush()


if __name__ == "__main__":
    _serve()
