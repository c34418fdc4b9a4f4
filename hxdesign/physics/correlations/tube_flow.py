"""Single-phase flow in a tube. Nusselt numbers are on the bore's nominal area."""

import math

from hxdesign.support.jit import compiled

# The flow is laminar below the first of these and turbulent above the second.
LAMINAR_REYNOLDS = 2300.0
TURBULENT_REYNOLDS = 4000.0
# Where no test says otherwise, ribs have their full effect only from this Reynolds number. It is an assumption.
USUAL_RIBS_REYNOLDS = 15e3
# This is Sieder and Tate's constant for a smooth bore.
SMOOTH_SIEDER_TATE = 0.027
# A real machine's pressure drop lies between these multiples of ours, to judge by a maker's table and Ji's condensers.
DROP_RANGE = (0.75, 1.4)


@compiled
def petukhov(reynolds: float) -> float:
    """Darcy friction factor of a smooth tube: f = (0.79 ln Re - 1.64)^-2.

    Tested for Re from 3000 to 5e6. Gstoehl 4.16.

    >>> round(petukhov(1e5), 3)
    0.018
    """
    root = 0.79 * math.log(reynolds) - 1.64
    return 1.0 / (root * root)


@compiled
def gnielinski(reynolds: float, prandtl: float) -> float:
    """Turbulent Nusselt number: (f/8)(Re - 1000) Pr / (1 + 12.7 (f/8)^(1/2) (Pr^(2/3) - 1)), with Petukhov's f.

    Tested for Re from 3000 to 5e6. Gstoehl 4.11.

    >>> round(gnielinski(1e5, 1.0))
    223
    """
    f_over_8 = petukhov(reynolds) / 8.0
    return (
        f_over_8 * (reynolds - 1000.0) * prandtl / (1.0 + 12.7 * math.sqrt(f_over_8) * (math.pow(prandtl, 2 / 3) - 1.0))
    )


@compiled
def sieder_tate(reynolds: float, prandtl: float, constant: float) -> float:
    """Turbulent Nusselt number C Re^0.8 Pr^(1/3), before ``wall_viscosity_factor``. C is 0.027 for a smooth bore.

    Tested above Re 10,000. Coumes 4.8.

    >>> round(sieder_tate(1e5, 1.0, 0.027))
    270
    """
    return constant * math.pow(reynolds, 0.8) * math.pow(prandtl, 1 / 3)


@compiled
def wall_viscosity_factor(viscosity: float, wall_viscosity: float) -> float:
    """Sieder and Tate's (mu/mu_wall)^0.14. Coumes 4.8."""
    return math.pow(viscosity / wall_viscosity, 0.14)


@compiled
def hausen(reynolds: float, prandtl: float, bore_over_length: float) -> float:
    """Mean laminar Nusselt number at uniform wall temperature: 3.66 + 0.0668 Gz/(1 + 0.04 Gz^(2/3)), Gz = Re Pr D/L.

    For Re below 2300 and a developed velocity profile. Hausen 1943 [2nd].

    >>> hausen(1000.0, 5.0, 0.0)
    3.66
    """
    graetz = reynolds * prandtl * bore_over_length
    return 3.66 + 0.0668 * graetz / (1.0 + 0.04 * math.pow(graetz, 2 / 3))


@compiled
def across_transition(reynolds: float, laminar: float, turbulent: float) -> float:
    """Joins a laminar value (taken at Re 2300 at most) to a turbulent one (at 4000 at least), linearly in Re."""
    turbulent_weight = min(1.0, max(0.0, (reynolds - LAMINAR_REYNOLDS) / (TURBULENT_REYNOLDS - LAMINAR_REYNOLDS)))
    return laminar + turbulent_weight * (turbulent - laminar)


@compiled
def ribs_enhancement(reynolds: float, full_enhancement: float, ribs_reynolds: float) -> float:
    """A ribbed bore's heat transfer over a smooth bore's: 1 + (Ci - 1) ln(Re/2300)/ln(Re_0/2300) below Re_0.

    The ribs have their full effect Ci from Re_0, which is ``ribs_reynolds``, and none in laminar flow.
    The form between the two is an assumption.

    >>> round(ribs_enhancement(4600.0, 3.0, 9200.0), 6)
    2.0
    """
    if reynolds >= ribs_reynolds or full_enhancement <= 1.0:
        return full_enhancement
    if reynolds <= LAMINAR_REYNOLDS:
        return 1.0
    fraction_kept = math.log(reynolds / LAMINAR_REYNOLDS) / math.log(ribs_reynolds / LAMINAR_REYNOLDS)
    return 1.0 + (full_enhancement - 1.0) * fraction_kept
