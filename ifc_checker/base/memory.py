"""Tells running out of memory from a crash or a fault."""

import errno
import signal
import sys

OUT_OF_MEMORY = (
    "ran out of memory. Close other programs, run fewer jobs at once, or export without furniture and planting"
)

# Native libraries report a failed allocation only in the text of another error.
_SIGNS = ("bad_alloc", "bad allocation", "failed to map segment", "Cannot allocate memory", "start new thread")
_STATUS_NO_MEMORY = 0xC0000017
"""Windows ends a process with this status."""
_NEAR_THE_LIMIT = 1 / 3
"""A process whose resident memory came to this much of its address space had little left: libraries map the rest."""


def is_out_of_memory(error: BaseException) -> bool:
    if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
        return True
    return isinstance(error, RuntimeError | ImportError) and any(sign in str(error) for sign in _SIGNS)


def reraise_if_out_of_memory(error: BaseException) -> None:
    """For a handler that would otherwise blame the file."""
    if is_out_of_memory(error):
        raise MemoryError from error


def died_of_memory(status: int) -> bool:
    """Whether a child that nobody stopped, and that ended with this status, most likely lacked memory."""
    if sys.platform == "win32":
        return status == _STATUS_NO_MEMORY
    import resource

    if status == -signal.SIGKILL:
        # That is how the system frees memory.
        return True
    # Under a limit, native code crashes on the allocation that it was refused.
    limits = [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return any(limit != resource.RLIM_INFINITY and peak > _NEAR_THE_LIMIT * limit for limit in limits)
