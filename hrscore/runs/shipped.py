"""The solutions of the presets and the first sweeps, which ship so that a cold host answers at once."""

import gzip
import zlib
from pathlib import Path

from hrscore.core.system.files import write_atomically
from hrscore.core.system.paths import BUNDLED_DATA
from hrscore.models.protocol import ModelProblem, S
from hrscore.runs.entry import pack, problem_key, unpack

FOLDER = BUNDLED_DATA / "presets"
SWEEP_FOLDER = FOLDER / "sweeps"


def shipped_path(problem: ModelProblem[S], folder: Path | None = None) -> Path:
    """The name follows the problem and the solver version, so a stale file is never found."""
    return (folder or FOLDER) / f"{problem.network}-{problem_key(problem)[:16]}.json.gz"


def read_shipped(problem: ModelProblem[S], folder: Path | None = None) -> S | None:
    try:
        return unpack(problem, gzip.decompress(shipped_path(problem, folder).read_bytes()))
    except (OSError, EOFError, zlib.error):
        return None


def write_shipped(problem: ModelProblem[S], solution: S, folder: Path | None = None) -> None:
    (folder or FOLDER).mkdir(exist_ok=True)
    write_atomically(shipped_path(problem, folder), gzip.compress(pack(problem, solution).encode(), mtime=0))
