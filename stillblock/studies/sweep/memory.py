"""How many worker processes this computer can run at once."""

from contextlib import suppress
from pathlib import Path

# A worker that verifies a large foundation needs about this much, in bytes.
MEMORY_PER_WORKER = 1e9
# A container's limit and use of memory, under each version of Linux's control groups.
_CONTAINER_FILES = (
    ("/sys/fs/cgroup", "memory.max", "memory.current"),
    ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes"),
)


def default_workers() -> int:
    """One for each core, as far as the available memory allows."""
    from joblib import cpu_count

    return max(1, min(cpu_count(), int(available_memory() // MEMORY_PER_WORKER)))


def available_memory() -> int:
    """In bytes. psutil sees the whole computer, even from inside a container."""
    import psutil

    available: int = psutil.virtual_memory().available
    for folder, limit_file, use_file in _CONTAINER_FILES:
        # The files are missing on other systems, and say "max" where there is no limit.
        with suppress(OSError, ValueError):
            limit = int(Path(folder, limit_file).read_bytes())
            used = int(Path(folder, use_file).read_bytes())
            available = min(available, limit - used + _reclaimable(Path(folder)))
    return available


def _reclaimable(folder: Path) -> int:
    """Cached files count as used, but are given up on demand."""
    statistics = dict(line.split() for line in (folder / "memory.stat").read_bytes().splitlines())
    return int(statistics.get(b"inactive_file", 0))
