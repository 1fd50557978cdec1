"""Measurements are computed by the independent reference, on a known soil."""

import numpy as np
import pytest

import stillblock as sb
from stillblock.project.project import from_text
from tests.reference import Foundation, rigid
from tests.support import metres, plain

AT = (0.0, 1.0, 0.0)


def curve(rpm, modulus, damping, direction=1):
    known = plain(soil__damping=damping)
    model = Foundation(known, sb.check(known).dimensions_m)
    k, c = model.springs("half-space", modulus)
    hz = np.reshape(rpm, (-1, 1, 1)) / 60
    w = 2 * np.pi * hz
    motion = np.linalg.solve(k + 1j * w * c - w**2 * model.M, model.columns(1) * hz**2)
    return np.abs(rigid(AT - model.base)[direction] @ motion).sum(axis=1)


def surveyed(rpm, values, form="{:.9e} m", key="amplitude", direction="y", **changes):
    readings = [
        {"speed": f"{n:.9e} rpm", "at": metres(*AT), "direction": direction, key: form.format(v)}
        for n, v in zip(rpm, values, strict=True)
    ]
    return plain(measurement=readings, **changes)


def assert_found(fit, modulus, damping):
    assert fit.shear_modulus.value == pytest.approx(modulus, rel=0.002)
    assert fit.damping.value == pytest.approx(damping, rel=0.005)


@pytest.mark.parametrize(("modulus", "damping"), [(15e6, 0.05), (45e6, 0.12), (200e6, 0.25)])
@pytest.mark.parametrize("shares", [(0.6, 0.85, 1.0, 1.2), (0.5, 0.65, 0.8), (0.7, 1.3, 1.6)])
def test_a_known_soil_comes_back_with_or_without_the_peak(modulus, damping, shares):
    rpm = 60 * sb.check(plain()).modes.min_hz[0] * (modulus / 80e6) ** 0.5 * np.array(shares)
    assert_found(sb.calibrate(surveyed(rpm, curve(rpm, modulus, damping))), modulus, damping)


@pytest.mark.parametrize(
    ("key", "form", "factor"),
    [
        ("amplitude", "{:.9e} m p-p", 2),
        ("amplitude", "{:.9e} m rms", 0.5**0.5),
        ("velocity", "{:.9e} m/s", 0.5**0.5),
        ("velocity", "{:.9e} m/s peak", 1),
    ],
)
def test_every_measure_is_understood(key, form, factor):
    rpm = np.array([500, 650, 800, 950])
    values = factor * curve(rpm, 45e6, 0.1) * (np.pi * rpm / 30 if key == "velocity" else 1)
    assert_found(sb.calibrate(surveyed(rpm, values, form, key)), 45e6, 0.1)


def test_the_load_can_be_fitted_too_and_is_written_to_the_file():
    rpm = np.linspace(400, 1100, 8)
    values = 1.6 * curve(rpm, 45e6, 0.1)
    fit = sb.calibrate(surveyed(rpm, values, calibration__fit_load=True))
    assert_found(fit, 45e6, 0.1)
    assert fit.load_factor.value == pytest.approx(1.6, rel=0.005)
    again = sb.calibrate(from_text(fit.to_toml(), "calibrated.toml"))
    assert again.load_factor.value == pytest.approx(1, rel=0.005)


@pytest.mark.slow
def test_with_noise_the_ranges_hold_the_truth_as_often_as_they_claim():
    random = np.random.default_rng(0)
    rpm = np.linspace(450, 1050, 7)
    held = []
    exact = curve(rpm, 45e6, 0.1)
    for _ in range(100):
        fit = sb.calibrate(surveyed(rpm, exact * (1 + 0.1 * random.normal(size=7))))
        pairs = (fit.shear_modulus.range, 45e6), (fit.damping.range, 0.1)
        held.append([span.low <= truth <= span.high for span, truth in pairs])
    assert np.mean(held, axis=0) == pytest.approx(0.95, abs=0.045)


def test_a_lone_peak_may_be_either_mode_and_fixes_no_damping():
    peak = {"speed": "900 rpm", "at": metres(*AT), "direction": "z", "resonance": True}
    fit = sb.calibrate(plain(measurement=peak, soil__damping=0.05))
    assert fit.rivals
    assert any("equally well" in warning for warning in fit.warnings)
    assert any("cannot fix the damping" in warning for warning in fit.warnings)


def test_a_reading_that_no_soil_explains_is_refused():
    with pytest.raises(sb.InputError, match="no motion along x"):
        sb.calibrate(surveyed([300], [1e-5], direction="x"))
