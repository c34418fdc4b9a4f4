"""Equations for checking a tube against fluid-elastic whirling between its supports.

All are from second-hand copies, and none has been checked against a published example.
"""

import math


def added_mass_coefficient(pitch_ratio: float, staggered: bool) -> float:
    """C_m = (r^2 + 1)/(r^2 - 1), with r = (0.96 + 0.5 P/D) P/D staggered and (1.07 + 0.56 P/D) P/D inline."""
    confinement = ((0.96 + 0.5 * pitch_ratio) if staggered else (1.07 + 0.56 * pitch_ratio)) * pitch_ratio
    return (confinement**2 + 1) / (confinement**2 - 1)


def natural_frequency(span: float, stiffness: float, mass: float) -> float:
    """The frequency in Hz of a span pinned at both ends: 9.87/(2 pi L^2) (E I/m)^(1/2).

    ``mass`` is in kg/m, and includes the fluid that moves with the tube.
    """
    return 9.87 / (2 * math.pi * span**2) * math.sqrt(stiffness / mass)


def decrement_in_vapour(spans: int, span: float, plate: float) -> float:
    """The logarithmic decrement on plates ``plate`` thick: 0.314 (n - 1)/n (t/L)^(1/2), and 0.01 at least. TEMA."""
    return max(0.01, 0.314 * (spans - 1) / spans * math.sqrt(plate / span))


def decrement_in_liquid(diameter: float, mass: float, frequency: float, density: float, viscosity: float) -> float:
    """The logarithmic decrement in a liquid: the larger of 199.8 D/(m f) and 5.555 (D/m)(rho mu/f)^(1/2). TEMA."""
    return diameter / mass * max(199.8 / frequency, 5.555 * math.sqrt(density * viscosity / frequency))


def connors(frequency: float, mass: float, decrement: float, density: float) -> float:
    """The critical velocity in the gaps, in m/s: 3 f D (m delta/(rho D^2))^(1/2).

    >>> connors(10.0, 1.0, 0.25, 100.0)
    1.5
    """
    return 3.0 * frequency * math.sqrt(mass * decrement / density)
