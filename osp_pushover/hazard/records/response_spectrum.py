"""The exact response of linear oscillators to a ground motion that is linear between samples."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from osp_pushover.arrays import GRAVITY, Floats
from osp_pushover.errors import InputError
from osp_pushover.hazard.records.record import Record
from osp_pushover.hazard.spectra.spectrum import STANDARD_DAMPING
from osp_pushover.notes import Note

DEFAULT_PERIODS = tuple(float(f"{period:.3g}") for period in np.geomspace(0.02, 10, 100))
_LOOKS_PER_CYCLE = 100
"""A peak between two looks is missed by at most 1 − cos(π / 100), or 0.05 %."""
_MOST_LOOKS = 200
_LONGEST_PERIOD = 1_000.0
_RIGID_PERIOD = 1e-9

Complexes = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class OscillatorHistory:
    """At each sample: displacement (m) and velocity (m/s) relative to the ground, and absolute
    acceleration (m/s²)."""

    displacement: Floats
    velocity: Floats
    absolute_acceleration: Floats


@dataclass(frozen=True, eq=False)
class ResponseSpectrum:
    """One component's peaks: `sd` in m, and `psa` and `pga` in g."""

    name: str
    damping: float
    periods: Floats
    sd: Floats
    psa: Floats
    pga: float
    notes: tuple[Note, ...] = ()

    @property
    def psv(self) -> Floats:
        """The pseudo-velocities, m/s."""
        return self.psa * GRAVITY * self.periods / (2 * math.pi)


def oscillator_history(
    ground: ArrayLike, time_step: float, period: float, damping: float = STANDARD_DAMPING
) -> OscillatorHistory:
    """Return the response, from rest, to ground accelerations in m/s². Any damping will do."""
    _check(np.array([period]), damping, most_damping=math.inf)
    ground = np.asarray(ground, dtype=float)
    if period < _RIGID_PERIOD:
        return OscillatorHistory(np.zeros_like(ground), np.zeros_like(ground), ground.copy())
    omega = 2 * math.pi / period
    # The two roots meet at critical damping; a hair beside it the answer is the same.
    spread = omega * cmath.sqrt(damping**2 - 1 if abs(damping - 1) > 1e-10 else -2e-10)
    first, second = -damping * omega + spread, -damping * omega - spread
    one = _coordinate(ground, time_step, first)
    other = one.conj() if spread.imag else _coordinate(ground, time_step, second)
    displacement = ((one - other) / (first - second)).real
    velocity = ((first * one - second * other) / (first - second)).real
    acceleration = -2 * damping * omega * velocity - omega**2 * displacement
    return OscillatorHistory(displacement, velocity, acceleration)


def response_spectrum(
    record: Record,
    periods: ArrayLike = DEFAULT_PERIODS,
    damping: float = STANDARD_DAMPING,
    component: int = 0,
) -> ResponseSpectrum:
    """Return one component's elastic spectrum. A period of 0 gives the peak ground acceleration.

    Peaks are sought between the samples too, and over the record's own duration.
    """
    periods = np.array(periods, dtype=float).ravel()
    _check(periods, damping, most_damping=1.0)
    ground, pga = record.component(component), float(record.pga[component])
    flexible = periods >= _RIGID_PERIOD
    sd, later = np.zeros((2, len(periods)))
    for index in np.flatnonzero(flexible):
        sd[index], later[index] = _peaks(ground, record.time_step, periods[index], damping)
    psa = np.full_like(sd, pga)
    psa[flexible] = sd[flexible] * (2 * math.pi / periods[flexible]) ** 2 / GRAVITY
    notes = list(record.notes)
    if (flexible & (periods < 10 * record.time_step)).any():
        text = (
            f"{record.name}: below {10 * record.time_step:g} s, ten time steps, the spectrum "
            "depends on taking the motion as linear between samples."
        )
        notes.append(Note("records", text))
    if (unfinished := later > 1.01 * sd).any():
        text = (
            f"{record.name} ends before the oscillator of {periods[unfinished].min():g} s reaches "
            "its peak. Add zeros to the record to include the free vibration."
        )
        notes.append(Note("records", text, "warning"))
    name = record.name + (f", {record.components[component]}" if len(record.pga) > 1 else "")
    return ResponseSpectrum(name, damping, periods, sd, psa, pga, tuple(notes))


def _check(periods: Floats, damping: float, most_damping: float) -> None:
    if not 0 <= damping < most_damping:
        problem = f"{damping:g} is not a fraction of critical damping; write 0.05 for 5 %"
        raise InputError(problem, place="damping")
    if not periods.size or not ((periods >= 0) & (periods <= _LONGEST_PERIOD)).all():
        raise InputError(f"give periods from 0 to {_LONGEST_PERIOD:g} s", place="periods")


def _weights(root: complex, elapsed: float, time_step: float) -> tuple[complex, complex, complex]:
    """Return what multiplies q, a₀ and a₁ to give q `elapsed` into a step of q′ = root·q − a."""
    z = root * elapsed
    if abs(z) < 1e-2:
        ramp = sum(z**n / math.factorial(n + 2) for n in range(6))
    else:
        ramp = (cmath.exp(z) - 1 - z) / z**2
    late = ramp * elapsed**2 / time_step
    return cmath.exp(z), late - (1 + z * ramp) * elapsed, -late


def _coordinate(ground: Floats, time_step: float, root: complex) -> Complexes:
    """Return q at each sample, from q = 0: Nigam and Jennings' recurrence, for one root."""
    from scipy.linalg.blas import ztbsv  # scipy.signal's filters take a second to import

    decay, early, late = _weights(root, time_step, time_step)
    bands = np.full((2, len(ground)), -decay, dtype=complex, order="F")
    gains = np.append(0j, early * ground[:-1] + late * ground[1:])
    return np.asarray(ztbsv(1, bands, gains, lower=1, diag=1, overwrite_x=1))


def _peaks(ground: Floats, time_step: float, period: float, damping: float) -> tuple[float, float]:
    """Return the largest displacement during the record, and in free vibration after it."""
    omega = 2 * math.pi / period
    root = omega * complex(-damping, math.sqrt(1 - damping**2))
    q = _coordinate(ground, time_step, root)
    peak = np.abs(q.imag).max()
    # |q| bounds the displacement, and gains at most |a|·Δt in a step: few steps can hold the peak.
    reach = np.abs(q[:-1]) + time_step * np.maximum(np.abs(ground[:-1]), np.abs(ground[1:]))
    steps = np.flatnonzero(reach >= peak)
    start, before, after = q[steps], ground[steps], ground[steps + 1]
    looks = min(max(math.ceil(_LOOKS_PER_CYCLE * time_step / period), 4), _MOST_LOOKS)
    for look in range(1, looks):
        decay, early, late = _weights(root, time_step * look / looks, time_step)
        inside = (decay * start).imag + early.imag * before + late.imag * after
        peak = np.abs(inside).max(initial=peak)
    free = q[-1] * np.exp(root * np.linspace(0, period / 2, 50))
    return float(peak / root.imag), float(np.abs(free.imag).max() / root.imag)
