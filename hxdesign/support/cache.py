"""A store in the user's cache folder that can only ever cost time."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import AbstractContextManager
from pathlib import Path

from platformdirs import user_cache_path

from hxdesign.support.files import atomic_file, try_writing
from hxdesign.support.progress import note, waiting_for

_DIGEST_BYTES = 32
_USER = os.getuid() if hasattr(os, "getuid") else None


def fingerprint(sources: Iterable[Path]) -> str:
    """A digest of source files, for the key of anything computed by them."""
    digest = hashlib.sha256()
    for path in sorted(sources):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _folder() -> Path:
    return Path(os.environ.get("HXDESIGN_CACHE_DIR") or user_cache_path("hxdesign", appauthor=False))


def _path(kind: str, key: str) -> Path:
    return _folder() / f"{kind}-{hashlib.sha256(f'{_USER} {key}'.encode()).hexdigest()[:32]}"


def _seal(key: str, payload: bytes) -> bytes:
    return hashlib.sha256(key.encode() + payload).digest()


def load(kind: str, key: str) -> bytes | None:
    """What ``save`` stored under this key, or None if it is absent, damaged or another user's."""
    try:
        with _path(kind, key).open("rb") as file:
            # Entries hold machine code, so in a shared folder only one's own are run.
            if _USER is not None and os.fstat(file.fileno()).st_uid != _USER:
                return None
            seal, payload = file.read(_DIGEST_BYTES), file.read()
    except (OSError, RuntimeError):
        return None
    return payload if seal == _seal(key, payload) else None


def _cannot_write(error: Exception) -> None:
    # A RuntimeError means that there is no home folder.
    cause = f"{_folder()} cannot be written ({error.strerror})" if isinstance(error, OSError) else "cannot be found"
    note(
        f"The cache folder {cause}, so every run starts slowly. Set HXDESIGN_CACHE_DIR to a folder that you can write."
    )


def filling(work: str) -> AbstractContextManager[object]:
    """Announces slow work whose outcome will be saved, or says beforehand that it cannot be."""
    try:
        _folder().mkdir(parents=True, exist_ok=True)
        try_writing(_path("trial", ""))
    except (OSError, RuntimeError) as error:
        _cannot_write(error)
        return waiting_for(work)
    return waiting_for(f"{work} (first use only)")


def save(kind: str, key: str, payload: bytes) -> None:
    try:
        path = _path(kind, key)
        path.parent.mkdir(parents=True, exist_ok=True)
        with atomic_file(path) as file:
            file.write(_seal(key, payload) + payload)
    except (OSError, RuntimeError) as error:
        # Windows will not replace an entry while another run reads it.
        if load(kind, key) is None:
            _cannot_write(error)
