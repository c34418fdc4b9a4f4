"""Read and check the prices of tubes, which may be in any one currency."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from hxdesign.case.document import Document
from hxdesign.case.overrides import resolve_in_working_folder, split_setting
from hxdesign.case.trade_values import Price, read_price
from hxdesign.case.tubes.catalogue import catalogue_name
from hxdesign.case.tubes.tube import Tube
from hxdesign.case.tubes.tube_files import resolve_tube, tube_path
from hxdesign.support.errors import Fault, InputError


def _tube_name(typed: str) -> str:
    """Return the name of the tube that a path or a catalogue name refers to."""
    path = resolve_in_working_folder(typed)
    if tube_path(path, Path.cwd()):
        return resolve_tube(Document({"tube": path}), ("tube",)).name
    return catalogue_name(typed) or typed


def read_prices(texts: Mapping[str, str] | Iterable[str]) -> dict[str, Price]:
    """Read prices by tube name, from a mapping or from texts of the form TUBE=PRICE."""
    prices = {}
    if isinstance(texts, Mapping):
        texts = [f"{name}={price}" for name, price in texts.items()]
    for setting in texts:
        name, text = split_setting(setting, "--price")
        try:
            price = read_price(text)
        except ValueError as error:
            raise InputError(Fault(str(error), name, "--price")) from None
        tube = _tube_name(name)
        if tube in prices:
            raise InputError(Fault("is priced twice. Keep one of the prices.", name, "--price"))
        prices[tube] = price
    return prices


def require_prices(prices: Mapping[str, Price], tubes: Iterable[Tube]) -> None:
    """If there are any prices, raise InputError unless they are for exactly these tubes."""
    if not prices:
        return
    names = dict.fromkeys(tube.name for tube in tubes)
    faults = [
        Fault(f"has no price. Add --price {name}=9.5/m, with the real price in place of 9.5/m.", name, "--price")
        for name in names
        if name not in prices
    ]
    faults += [
        Fault(f"is not among the candidates: {', '.join(names)}. Add it with --tube.", name, "--price")
        for name in prices
        if name not in names
    ]
    if faults:
        raise InputError(*faults)
