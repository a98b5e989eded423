"""Confined concrete by Mander, Priestley and Park (1988), in any consistent units."""

from math import sqrt

import numpy as np

from osp_pushover.arrays import Floats

SPALLING_STRAIN = 0.004
_LARGEST_PRESSURE = 0.3
"""The end of Mander's chart, as a share of the unconfined strength."""


def confined_strength(strength: float, pressure: float) -> float:
    """Return the strength under an equal effective lateral pressure on all sides (eq. 29)."""
    ratio = min(pressure / strength, _LARGEST_PRESSURE)
    return strength * (2.254 * sqrt(1 + 7.94 * ratio) - 2 * ratio - 1.254)


def confined_peak_strain(peak_strain: float, gain: float) -> float:
    """Return the strain at the confined strength, which is `gain` times the plain one (eq. 5)."""
    return peak_strain * (1 + 5 * (gain - 1))


def ultimate_strain(absorbed: float, strength: float) -> float:
    """Return the strain at which the hoops break (Paulay and Priestley, 1992).

    `absorbed` is the hoops' volumetric ratio times their yield stress and their ultimate strain.
    """
    return SPALLING_STRAIN + 1.4 * absorbed / strength


def rectangular_effectiveness(
    depth: float, width: float, clear_spacing: float, squared_gaps: float
) -> float:
    """Return the share of a rectangular core that lies inside the arches (eq. 21).

    `squared_gaps` is the sum of the squared distances between the bars that the hoops hold.
    """
    return (
        max(1 - squared_gaps / (6 * depth * width), 0.0)
        * max(1 - clear_spacing / (2 * depth), 0.0)
        * max(1 - clear_spacing / (2 * width), 0.0)
    )


def circular_effectiveness(diameter: float, clear_spacing: float) -> float:
    """Return the share of a circular core that lies inside the arches between hoops (eq. 12)."""
    return max(1 - clear_spacing / (2 * diameter), 0.0) ** 2


def stress(strain: Floats, strength: float, peak_strain: float, modulus: float) -> Floats:
    """Return the stress at a shortening strain, and none in tension (eq. 3)."""
    exponent = modulus / (modulus - strength / peak_strain)
    ratio = np.maximum(strain, 0.0) / peak_strain
    power = np.power(ratio, exponent, out=np.zeros_like(ratio), where=ratio > 0)
    return np.asarray(strength * exponent * ratio / (exponent - 1 + power))
