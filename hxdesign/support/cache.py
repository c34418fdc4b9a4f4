"""Stores the results of slow work, such as machine code and property tables, in the user's cache folder.

A cache that is missing, damaged or cannot be written only costs time. It never causes an error or a wrong result.
"""

import hashlib
import os
from collections.abc import Iterable
from contextlib import AbstractContextManager
from pathlib import Path

from platformdirs import user_cache_path

from hxdesign.support.files import atomic_file, try_writing
from hxdesign.support.progress import note, waiting_for

_CHECKSUM_BYTES = 32  # an entry starts with the SHA-256 of its key and its payload
_NAME_DIGITS = 32  # enough of a digest to tell entries apart, in a name that is short enough for Windows
_USER = os.getuid() if hasattr(os, "getuid") else None


def fingerprint(sources: Iterable[Path]) -> str:
    """Return a digest of source files, for the key of anything that they compute."""
    digest = hashlib.sha256()
    for path in sorted(sources):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _folder() -> Path:
    return Path(os.environ.get("HXDESIGN_CACHE_DIR") or user_cache_path("hxdesign", appauthor=False))


def _path(kind: str, key: str) -> Path:
    # The user is part of the name, so that users who share a folder do not replace each other's entries.
    digest = hashlib.sha256(f"{_USER} {key}".encode()).hexdigest()
    return _folder() / f"{kind}-{digest[:_NAME_DIGITS]}"


def _checksum(key: str, payload: bytes) -> bytes:
    return hashlib.sha256(key.encode() + payload).digest()


def load(kind: str, key: str) -> bytes | None:
    """Return what ``save`` stored under this key, or None if it is absent, damaged or another user's."""
    try:
        with _path(kind, key).open("rb") as file:
            # Entries hold machine code, so in a shared folder only one's own are run.
            if _USER is not None and os.fstat(file.fileno()).st_uid != _USER:
                return None
            checksum = file.read(_CHECKSUM_BYTES)
            payload = file.read()
    except (OSError, RuntimeError):
        return None
    return payload if checksum == _checksum(key, payload) else None


def _warn_cannot_write(error: Exception) -> None:
    # A RuntimeError means that there is no home folder.
    cause = f"{_folder()} cannot be written ({error.strerror})" if isinstance(error, OSError) else "cannot be found"
    note(
        f"The cache folder {cause}, so every run starts slowly. Set HXDESIGN_CACHE_DIR to a folder that you can write."
    )


def announce_first_use(work: str) -> AbstractContextManager[object]:
    """Announce slow work whose outcome will be saved, or say beforehand that it cannot be saved."""
    try:
        _folder().mkdir(parents=True, exist_ok=True)
        try_writing(_path("trial", ""))
    except (OSError, RuntimeError) as error:
        _warn_cannot_write(error)
        return waiting_for(work)
    return waiting_for(f"{work} (first use only)")


def save(kind: str, key: str, payload: bytes) -> None:
    """Store a payload under this key, or tell the user why that is not possible."""
    try:
        path = _path(kind, key)
        path.parent.mkdir(parents=True, exist_ok=True)
        with atomic_file(path) as file:
            file.write(_checksum(key, payload) + payload)
    except (OSError, RuntimeError) as error:
        # Windows will not replace an entry while another run reads it.
        if load(kind, key) is None:
            _warn_cannot_write(error)
