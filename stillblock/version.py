"""Which code this is: a version for people to read, and a digest for journals and caches.

A version is the release number and then the commit, as in 0.2.0+g1a2b3c4d5. Where the commit is
unknown, or the source has been edited since, it ends with the digest, as in 0.2.0+source.5e6f7a8b.
"""

import hashlib
import os
import re
import subprocess
from functools import cache
from importlib import metadata
from pathlib import Path

# pyproject.toml gives the same number to the build.
RELEASE = "0.2.0"

_PACKAGE = Path(__file__).resolve().parent
_SOURCE_SUFFIXES = {".py", ".html", ".css", ".js", ".typ", ".toml", ".csv", ".json"}
_COMMIT_DIGITS, _DIGEST_DIGITS = 9, 8


@cache
def source_digest() -> str:
    """It changes with any edit of the package, and needs no git."""
    digest = hashlib.sha256()
    files = {path.relative_to(_PACKAGE).as_posix(): path for path in _PACKAGE.rglob("*")}
    for name, path in sorted(files.items()):
        if path.suffix in _SOURCE_SUFFIXES and not path.name.startswith("."):
            # Git may change the line endings on Windows.
            content = path.read_bytes().replace(b"\r\n", b"\n")
            digest.update(name.encode() + hashlib.sha256(content).digest())
    return digest.hexdigest()


@cache
def version() -> str:
    """A checkout is asked now, because its commit may have changed since it was installed."""
    if (_PACKAGE.parent / ".git").exists():
        commit, edited = _commit_of_checkout()
    else:
        commit, edited = _commit_of_build() or _commit_of_archive()
    labels = []
    if commit:
        labels.append(f"g{commit[:_COMMIT_DIGITS]}")
    if edited or not commit:
        labels.append(f"source.{source_digest()[:_DIGEST_DIGITS]}")
    return f"{RELEASE}+{'.'.join(labels)}"


def _commit_of_checkout() -> tuple[str, bool]:
    """The commit, and whether the package differs from it. With no git, the commit is empty."""
    try:
        # The package may have been copied into the repository of another project.
        _git("ls-files", "--error-unmatch", ".git_archival.txt")
        return _git("rev-parse", "HEAD"), bool(_git("status", "--porcelain", _PACKAGE.name))
    except (OSError, subprocess.SubprocessError):
        return "", False


def _git(*arguments: str) -> str:
    # Inside a git hook, these variables would point at another repository.
    environment = {name: text for name, text in os.environ.items() if not name.startswith("GIT_")}
    done = subprocess.run(
        ["git", "--no-optional-locks", "-C", str(_PACKAGE.parent), *arguments],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        env=environment,
        timeout=20,
        check=True,
    )
    return done.stdout.decode(errors="replace").strip()


def _commit_of_build() -> tuple[str, bool] | None:
    """What hatch-vcs recorded in the wheel. It adds a date if there were uncommitted edits."""
    for installed in metadata.distributions(name="stillblock", path=[str(_PACKAGE.parent)]):
        if recorded := re.search(r"\+g([0-9a-f]+)(\.d\d+)?", installed.version):
            return recorded[1], bool(recorded[2])
    return None


def _commit_of_archive() -> tuple[str, bool]:
    """What `git archive` recorded. Nothing says whether the files were edited afterwards."""
    try:
        archival = (_PACKAGE.parent / ".git_archival.txt").read_text("ascii", "replace")
    except OSError:
        return "", False
    recorded = re.search(r"^node: ([0-9a-f]+)", archival, re.MULTILINE)
    return (recorded[1] if recorded else ""), True
