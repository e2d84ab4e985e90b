"""Stands in for a geometry kernel that crashes, hangs or runs out of memory, in a child that opens a model so named."""

import os
import signal
import sys
import time


def _on_open(event, arguments):
    if event != "open" or not str(arguments[0]).endswith(".ifc"):
        return
    path = str(arguments[0])
    name = os.path.basename(path)
    if name.startswith("crashes"):
        os.kill(os.getpid(), signal.SIGSEGV)
    if name.startswith("is killed"):
        os.kill(os.getpid(), signal.SIGKILL)
    if name.startswith("exhausts"):
        raise RuntimeError("std::bad_alloc") if "native" in name else MemoryError()
    # One that hangs once leaves a note of its own process and its parent.
    if name.startswith("hangs") and not os.path.exists(path + ".hung"):
        if "once" in name:
            with open(path + ".draft", "w") as note:
                note.write(f"{os.getpid()} {os.getppid()}")
            os.replace(path + ".draft", path + ".hung")
        time.sleep(600)


if "ifc_checker.base.worker" in sys.orig_argv[-1]:
    sys.addaudithook(_on_open)
