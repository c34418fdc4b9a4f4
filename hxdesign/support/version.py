"""The version of this release, and of the libraries that can change a result."""

from functools import cache

__version__ = "0.1.0"


@cache
def library_version(name: str) -> str:
    """The installed version of a library, without importing it."""
    from importlib.metadata import version

    return version(name)


def versions() -> dict[str, str]:
    return {"hxdesign": __version__, "CoolProp": library_version("CoolProp")}
