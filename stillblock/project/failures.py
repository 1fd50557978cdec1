"""Plain words for an error that stops a study, for the terminal, the page and a sweep's rows."""

import errno
import re

from stillblock.project.errors import InputError

_MEMORY_CURE = (
    "Close other programs, or make the job smaller: narrower ranges, a larger search.step,"
    " or fewer workers in a sweep."
)
OUT_OF_MEMORY = f"The computer ran out of memory. {_MEMORY_CURE}"
WORKER_STOPPED = (
    f"The calculation's process was stopped, probably for lack of memory. {_MEMORY_CURE}"
)

# Compiled libraries, threads and Windows each report a lack of memory in their own words.
_MEMORY_WORDS = re.compile(
    r"malloc fail|bad_alloc|not enough memory|can't start new thread|failed to map segment"
    r"|paging file is too small",
    re.IGNORECASE,
)


def explain_failure(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if _is_out_of_memory(error):
        return OUT_OF_MEMORY
    return f"Stillblock itself failed: {type(error).__name__}: {error}"


def _is_out_of_memory(error: Exception) -> bool:
    return (
        isinstance(error, MemoryError)
        or (isinstance(error, OSError) and error.errno == errno.ENOMEM)
        or bool(_MEMORY_WORDS.search(str(error)))
    )
