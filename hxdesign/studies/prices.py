"""What tubes cost, in any one currency."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from hxdesign.assembly.exchanger import Exchanger
from hxdesign.case.document import Document
from hxdesign.case.numbers import split_number
from hxdesign.case.settings import from_here, split_setting
from hxdesign.case.tube import Tube
from hxdesign.case.tube_files import resolve_tube, tube_path
from hxdesign.support.display import FOOT, POUND
from hxdesign.support.errors import Fault, InputError, quoted
from hxdesign.tubes import catalogue_name

_BASES = {"/m": (1.0, 0.0), "/ft": (1 / FOOT, 0.0), "/kg": (0.0, 1.0), "/lb": (0.0, 1 / POUND)}


class Price(NamedTuple):
    per_metre: float
    per_kilogram: float


def _tube_name(typed: str) -> str:
    path = from_here(typed)
    if tube_path(path, Path.cwd()):
        return resolve_tube(Document({"tube": path}), ("tube",)).name
    return catalogue_name(typed) or typed


def read_prices(texts: Iterable[str]) -> dict[str, Price]:
    prices = {}
    for name, text in (split_setting(text, "--price") for text in texts):
        try:
            amount, basis = split_number(text)
        except ValueError as error:
            raise InputError(Fault(str(error), name, "--price")) from None
        if amount <= 0 or (basis := basis.replace("per", "/").replace(" ", "").lower()) not in _BASES:
            raise InputError(
                Fault(f"{quoted(text)} is not a price. Write it like 9.5/m, 3/ft, 14/kg or 6/lb.", name, "--price")
            )
        if (tube := _tube_name(name)) in prices:
            raise InputError(Fault("is priced twice. Keep one.", name, "--price"))
        prices[tube] = Price(*(amount * share for share in _BASES[basis]))
    return prices


def require_prices(prices: Mapping[str, Price], tubes: Iterable[Tube]) -> None:
    names = dict.fromkeys(tube.name for tube in tubes)
    faults = [
        Fault(f"has no price. Add --price {name}=9.5/m, with its own.", name, "--price")
        for name in names
        if name not in prices
    ]
    faults += [
        Fault(f"is not among the candidates: {', '.join(names)}. Add it with --tube.", name, "--price")
        for name in prices
        if name not in names
    ]
    if prices and faults:
        raise InputError(*faults)


def cost_of(exchanger: Exchanger, prices: Mapping[str, Price]) -> float:
    return exchanger.length * sum(
        count * (prices[tube.name].per_metre + prices[tube.name].per_kilogram * tube.linear_mass)
        for tube, count in exchanger.tube_counts
    )
