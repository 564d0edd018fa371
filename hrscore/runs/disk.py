"""Texts by key in diskcache. A cache only saves time, so none of its faults reaches the caller."""

import logging
import sqlite3
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import diskcache
from diskcache.core import DBNAME, DEFAULT_SETTINGS, MODE_RAW

SIZE_LIMIT_BYTES = 256 * 2**20
_LOCK_TIMEOUT_S = 2
#: Faults of the surroundings, which starting afresh would not mend.
_PASSING = (
    "SQLITE_BUSY",
    "SQLITE_LOCKED",
    "SQLITE_FULL",
    "SQLITE_READONLY",
    "SQLITE_CANTOPEN",
    "SQLITE_IOERR",
)

_log = logging.getLogger(__name__)


class TextDisk(diskcache.Disk):
    """Keeps text in the database rows. The stock Disk unpickles what it finds (CVE-2025-69872)."""

    def get(self, key: Any, raw: bool) -> Any:
        return key

    def store(self, value: str, read: bool, key: Any = None) -> tuple[int, int, None, str]:
        if not isinstance(value, str):
            raise TypeError("The cache holds text only.")
        return 0, MODE_RAW, None, value

    def fetch(self, mode: int, filename: str | None, value: Any, read: bool) -> str | None:
        return value if mode == MODE_RAW and isinstance(value, str) else None

    def remove(self, file_path: str) -> None:
        """No value is kept in a file, so a file that a row names is not ours to delete."""


class _Database(diskcache.Cache):
    """Closes its file if it fails to open. Windows lets nobody delete a file that is open."""

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        try:
            super().__init__(*arguments, **settings)
        except Exception:
            self.close()
            raise


class TextCache:
    def __init__(self, folder: Path, size_limit: int = SIZE_LIMIT_BYTES) -> None:
        self._folder = folder.expanduser()
        # Settings that are not given here would be read from the database.
        self._settings = DEFAULT_SETTINGS | {
            "size_limit": size_limit,
            "sqlite_mmap_size": 0,
            "sqlite_cache_size": 256,
        }
        self._cache: diskcache.Cache | None = None

    def get(self, key: str) -> str | None:
        return self._attempt(lambda cache: cache.get(key))

    def set(self, key: str, text: str) -> None:
        self._attempt(lambda cache: cache.set(key, text))

    def delete(self, key: str) -> None:
        self._attempt(lambda cache: cache.delete(key))

    def _attempt(self, action: Callable[[diskcache.Cache], Any]) -> Any:
        for _ in range(2):
            try:
                if self._cache is None:
                    self._cache = _Database(self._folder, _LOCK_TIMEOUT_S, TextDisk, **self._settings)
                return action(self._cache)
            except Exception as fault:  # A damaged database can make diskcache raise anything.
                _log.info("The cache in %s cannot be used: %r", self._folder, fault)
                if self._cache is not None:
                    self._cache.close()
                self._cache = None
                if _is_passing(fault):
                    break
                self._discard()
        return None

    def _discard(self) -> None:
        for suffix in ("", "-wal", "-shm"):
            with suppress(OSError):
                (self._folder / f"{DBNAME}{suffix}").unlink()


def _is_passing(fault: Exception) -> bool:
    if isinstance(fault, sqlite3.Error):
        return getattr(fault, "sqlite_errorname", "").startswith(_PASSING)
    return isinstance(fault, OSError | diskcache.Timeout)
