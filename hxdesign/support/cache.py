"""A store in the user's cache folder that can only ever cost time."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from hxdesign.support.files import atomic_file

_DIGEST_BYTES = 32
_USER = os.getuid() if hasattr(os, "getuid") else None


def fingerprint(sources: Iterable[Path]) -> str:
    """A digest of source files, for the key of anything computed by them."""
    digest = hashlib.sha256()
    for path in sorted(sources):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _path(kind: str, key: str) -> Path:
    folder = Path(os.environ.get("HXDESIGN_CACHE_DIR") or user_cache_path("hxdesign", appauthor=False))
    return folder / f"{kind}-{hashlib.sha256(f'{_USER} {key}'.encode()).hexdigest()[:32]}"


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


def save(kind: str, key: str, payload: bytes) -> None:
    with suppress(OSError, RuntimeError):
        path = _path(kind, key)
        path.parent.mkdir(parents=True, exist_ok=True)
        with atomic_file(path) as file:
            file.write(_seal(key, payload) + payload)
