"""Find a compressor's power law from its type or from the maker's figures, and check the compressor's keys."""

from collections.abc import Iterator, Sequence

from hxdesign.case.ahri import LOADS, integrated_value
from hxdesign.case.faults import RuleViolation
from hxdesign.case.load import error_at_key
from hxdesign.case.rules import violation_at
from hxdesign.chiller.balance import Balance
from hxdesign.chiller.chiller_model import Chiller, Saturated, kw_per_ton_of
from hxdesign.chiller.lifetime import balances_at_loads
from hxdesign.chiller.power_law import PowerLaw
from hxdesign.support import roots
from hxdesign.support.display import format_message
from hxdesign.support.errors import InputError, NoSolutionError, NotConvergedError

__all__ = ["PowerLaw", "as_design_point", "compressor_violations", "power_law_of"]

# A maker's figures may set k up to here, which is twice that of a fixed-speed centrifugal.
_MAX_K = 0.6
_K_TOLERANCE = 1e-5
_MAX_FITS = 20
# A quoted IPLV is rounded, so one that is this little beyond the law's reach is still taken.
_IPLV_TOLERANCE = 0.004

_DESIGN_KEYS = ("efficiency", "cop", "kw_per_ton", "eer", "power")
_PART_LOAD_KEYS = ("iplv", "part_load_kw_per_ton", "part_load_efficiencies")


def compressor_violations(chiller: Chiller) -> Iterator[RuleViolation]:
    """The design point is given in one way, and the part load in one way at most."""
    compressor = chiller.compressor
    design_keys = [key for key in _DESIGN_KEYS if getattr(compressor, key) is not None]
    part_load_keys = [key for key in _PART_LOAD_KEYS if getattr(compressor, key) is not None]
    for given in (design_keys, part_load_keys):
        if len(given) > 1:
            message = f"cannot be given together with compressor.{given[0]}. Remove one."
            yield violation_at(f"compressor.{given[1]}", message)
    if not design_keys and part_load_keys in ([], ["iplv"]):
        message = "needs its efficiency, or the cop, kw_per_ton, eer or power at this point. Add one."
        yield violation_at("compressor", message)


def as_design_point(chiller: Chiller, balance: Balance) -> Balance:
    """Return the balance with its compressor's law. One that has no law yet becomes the design point."""
    return balance._replace(law=power_law_of(chiller, balance))


def power_law_of(chiller: Chiller, design_balance: Balance) -> PowerLaw:
    """Return the law that the balance already has, or else the one whose design point it is.

    Raises InputError if the case quotes an IPLV that the law cannot reach.
    """
    if design_balance.law:
        return design_balance.law
    law = PowerLaw.through(design_balance.cycle, chiller.compressor.usual_k)
    iplv = chiller.compressor.quoted_iplv
    return _law_with_iplv(chiller, design_balance, law, iplv) if iplv else law


def _iplv_at_works(law: PowerLaw, capacity: float, works: Sequence[float]) -> float:
    return integrated_value([load * capacity / law.power(work) for load, work in zip(LOADS, works, strict=True)])


def _works_at_loads(chiller: Chiller, design: Balance, law: PowerLaw) -> list[float]:
    try:
        return [balance.cycle.isentropic_work for balance in balances_at_loads(chiller, design._replace(law=law))]
    except NoSolutionError as error:
        error.reason = format_message("the maker's part-load figures cannot be matched, since {}", error.reason)
        raise


def _k_at_works(law: PowerLaw, capacity: float, works: Sequence[float], iplv: float) -> float:
    """Return the k that gives this IPLV if the works stay as they are, or the end of k's range that is nearest."""

    def excess(k: float) -> float:
        return _iplv_at_works(law._replace(k=k), capacity, works) - iplv

    if excess(0.0) * excess(_MAX_K) > 0:
        return min(0.0, _MAX_K, key=lambda k: abs(excess(k)))
    return roots.root_between(excess, 0.0, _MAX_K)


def _law_with_iplv(chiller: Chiller, design: Balance, law: PowerLaw, iplv: float) -> PowerLaw:
    """Find k by substitution. It changes the works only through the heat that the condenser rejects."""
    capacity = design.cycle.capacity
    for _ in range(_MAX_FITS):
        works = _works_at_loads(chiller, design, law)
        last_k = law.k
        law = law._replace(k=_k_at_works(law, capacity, works, iplv))
        if abs(law.k - last_k) < _K_TOLERANCE:
            if abs(_iplv_at_works(law, capacity, works) / iplv - 1) > _IPLV_TOLERANCE:
                raise _out_of_reach(chiller, design, law, iplv)
            return law
    raise NotConvergedError


def _out_of_reach(chiller: Chiller, design: Balance, law: PowerLaw, iplv: float) -> InputError:
    ends = [law._replace(k=k) for k in (_MAX_K, 0.0)]
    worst, best = sorted(
        _iplv_at_works(end, design.cycle.capacity, _works_at_loads(chiller, design, end)) for end in ends
    )
    cure = "Check the figure and the design point, or remove it and give compressor.type."
    if isinstance(chiller.condenser, Saturated):
        cure = (
            "A condenser that is given only as a saturation temperature gains nothing at part load, so give its "
            "water section too."
        )
    message = (
        f"an IPLV of {kw_per_ton_of(iplv):.3f} kW/ton (a COP of {iplv:.2f}) is out of reach. From this design point "
        f"the part-load law gives {kw_per_ton_of(best):.3f} to {kw_per_ton_of(worst):.3f} kW/ton "
        f"(a COP of {worst:.2f} to {best:.2f}). {cure}"
    )
    key = "iplv" if chiller.compressor.iplv else "part_load_kw_per_ton"
    return error_at_key(chiller, f"compressor.{key}", message)
