"""The frequency rule: no mode may lie near a loaded order, unless damping is shown to tame it."""

from dataclasses import dataclass

import numpy as np

from stillblock.constraints.limits import LimitKey, Limits
from stillblock.constraints.operating_point import modulus_under
from stillblock.constraints.rule import (
    PASS_MARK,
    Governs,
    Rule,
    RuleCheck,
    Stage,
    WorstCheck,
    compare,
    demand_over_limit,
    failing_if_unstable,
    has_harmonic_loads,
)
from stillblock.constraints.structures.table import frequency_by_hand
from stillblock.constraints.vibration import allowed, demand_of, vibration_limits
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array, Mask, Rows, take
from stillblock.models.dynamics.resonance.resonances import STRONG
from stillblock.models.dynamics.steady.vibration import Vibration, measured
from stillblock.models.installation import Installation
from stillblock.models.working import Working


@dataclass(frozen=True)
class Ratios:
    """Forcing over resonant frequency at its least and greatest, (n, supports, orders, any)."""

    least: Array
    greatest: Array
    magnification: Array
    band: tuple[float, float]

    @property
    def below(self) -> Mask:
        """Whether the resonance is nearer to passing below the order than above it."""
        return self.band[1] / self.least < self.greatest / self.band[0]

    @property
    def mode_below(self) -> Mask:
        """The same, of those that are strong enough to count."""
        return self.below & (self.magnification > STRONG)

    @property
    def of_band(self) -> Array:
        """Of the nearer edge of the band (ACI 351.3R-04, 3.4.3), in Stillblock's own measure."""
        return np.minimum(self.greatest / self.band[0], self.band[1] / self.least)

    @property
    def utilisation(self) -> Array:
        """A weak resonance forbids nothing, and the rule stays continuous as one grows."""
        return np.minimum(self.of_band, self.magnification / STRONG)


def window(installation: Installation, limits: Limits) -> tuple[float, float]:
    """From the bottom of the lowest forbidden band to the top of the highest, and a little more."""
    low, high = limits["frequency_ratio"]
    slowest = float(installation.forcing.min(initial=np.inf))
    fastest = float(installation.forcing.max(initial=0.0))
    return slowest / min(high, 1e6) / 1.1, fastest / low * 1.1


def highest_that_counts(installation: Installation, limits: Limits) -> float:
    """In rad/s; zero if any frequency may, as under a blow."""
    return 0.0 if installation.broadband else window(installation, limits)[1]


def frequency_ratios(analysis: Analysis, limits: Limits) -> Ratios:
    return Ratios(*analysis.frequency_ratios, analysis.magnification, limits["frequency_ratio"])


def resonant_utilisation(
    analysis: Analysis, limits: Limits, offending: Mask, alone: bool = False
) -> Array:
    """Of the limits on vibration, with an order's full load at a mode's own frequency.

    The test is Stillblock's own. The other orders and machines keep their usual worst, unless it
    acts `alone`. It is infinite where not `offending`.
    """
    result = np.full(offending.shape, np.inf)
    for support in np.flatnonzero(offending.any(axis=(0, 2, 3))).tolist():
        designs, modes = np.nonzero(offending[:, support].any(axis=1))
        result[designs, support, :, modes] = _at_resonance(
            analysis,
            limits,
            support,
            (designs, modes),
            offending[designs, support, :, modes],
            alone,
        )
    return result


def _at_resonance(
    analysis: Analysis,
    limits: Limits,
    support: int,
    cells: tuple[Rows, Rows],
    offending: Mask,
    alone: bool,
) -> Array:
    """(cells, orders), for `cells` of a design and one of its resonances."""
    shafts = analysis.installation.shafts
    orders = [(shaft, harmonic) for shaft in shafts for harmonic in shaft.harmonics]
    allowables = [(limit, allowed(analysis, limit)) for limit in vibration_limits(limits)]
    scenario = analysis.scenarios[support]
    ends = analysis.at_resonances(scenario, cells)

    worst = np.where(offending, 0.0, np.inf)
    for order in np.flatnonzero(offending.any(axis=0)).tolist():
        shaft, harmonic = orders[order]
        rows = np.flatnonzero(offending[:, order])
        designs = cells[0][rows]
        other_orders = []
        if not alone:
            distinct, back = np.unique(designs, return_inverse=True)
            other_orders.append(
                take(analysis.vibration_without(scenario, harmonic, distinct), back)
            )
        for motion_at_end in ends:
            motion = motion_at_end(rows, harmonic, shaft.speed.high)
            resonant = Vibration.of(measured(motion, analysis.measures), analysis.measures)
            total = sum(other_orders, resonant)
            for limit, allowable in allowables:
                utilisation = (demand_of(total, limit) / allowable[designs]).max(axis=1)
                worst[rows, order] = np.maximum(worst[rows, order], utilisation)
    return worst


def accepted_as_damped(analysis: Analysis, limits: Limits) -> Mask:
    """(n, supports, resonances): those that lie in a forbidden band, and that damping tames."""
    offending = frequency_ratios(analysis, limits).utilisation > PASS_MARK
    offending &= limits["resonance"] == "damped" and "frequency-ratio" not in limits.off
    tamed = resonant_utilisation(analysis, limits, offending) <= PASS_MARK
    return np.asarray(offending.any(axis=2) & (tamed | ~offending).all(axis=2))


def frequency_ratio(analysis: Analysis, limits: Limits, alone: bool = False) -> RuleCheck:
    installation = analysis.installation
    ratios = frequency_ratios(analysis, limits)
    below, utilisation = ratios.below, ratios.utilisation
    resonant = np.full(utilisation.shape, np.inf)
    if limits["resonance"] == "damped":
        resonant = resonant_utilisation(analysis, limits, utilisation > PASS_MARK, alone)
    damped = resonant < utilisation
    weak = utilisation < ratios.of_band

    def governs(check: int) -> Governs:
        support, order, mode = cell = np.unravel_index(check, utilisation.shape[1:])
        machine, multiple = installation.orders[order]
        order_name = f"order {multiple:g} of {machine.name}"
        is_below = below[0][cell]
        where: Governs = {"method": installation.supports[support].name}
        magnification = ratios.magnification[0, support, 0, mode]
        if np.isinf(magnification):
            where["mode"] = int(mode) + 1
        elif not magnification:
            return where | {"detail": "the magnification has no peak"}
        else:
            resonances = analysis.resonances[support]
            omega = (resonances.high if is_below else resonances.low)[0, mode]
            where["resonance_hz"] = float(omega) / (2 * np.pi)
        if damped[0][cell]:
            return where | {"detail": f"vibration limits at resonance with {order_name}"}
        if weak[0][cell]:
            return where | {"detail": f"its magnification, near {order_name}"}
        moduli = installation.supports[support].modulus
        where |= modulus_under(analysis, int(support), moduli.high if is_below else moduli.low)
        return where | {
            "speed_hz": machine.speed.low if is_below else machine.speed.high,
            "detail": f"to stay {'below' if is_below else 'above'} {order_name}",
        }

    def flat(values: Array) -> Array:
        return values.reshape(len(values), np.prod(values.shape[1:], dtype=int))

    demand = np.where(weak, ratios.magnification, np.where(below, ratios.least, ratios.greatest))
    limit = np.where(weak, STRONG, np.where(below, ratios.band[1], ratios.band[0]))
    demand, limit = np.where(damped, resonant, demand), np.where(damped, 1.0, limit)
    result = compare(flat(demand), flat(limit), governs, flat(np.minimum(utilisation, resonant)))
    return failing_if_unstable(analysis, result)


def _work_frequency_ratio(working: Working, check: WorstCheck) -> None:
    if "speed_hz" in check.governs:
        ratios = frequency_ratios(check.analysis, check.limits)
        cell = np.unravel_index(check.place, ratios.least.shape[1:])
        _, order = check.installation.orders[cell[1]]
        speed = float(check.governs["speed_hz"])
        resonance = order * speed / check.demand
        working.given("N", "speed", speed, "frequency")
        working.given("n", "order", order)
        working.given("fn", "the resonance nearest to it", resonance, "frequency")
        working.work("r", "frequency ratio", "n * N / fn")
        working.given("rb", "edge of the forbidden band", check.limit)
        working.utilisation("rb / r" if ratios.below[0][cell] else "r / rb")
    else:
        # The resonance is weak or damped, so its place in the band does not decide.
        meaning = str(check.governs.get("detail", "the resonance"))
        demand_over_limit(meaning, "the most that is accepted")(working, check)
    frequency_by_hand(working, check.analysis)


def _narrowed(band: tuple[float, float], by: float) -> tuple[float, float]:
    return band[0] * by, band[1] / by


def _with_each_order_alone(analysis: Analysis, limits: Limits) -> RuleCheck | None:
    """Damped resonance needs the whole response, unless there is only one order."""
    if limits["resonance"] != "damped" or len(analysis.installation.orders) == 1:
        return None
    return frequency_ratio(analysis, limits, alone=True)


RULES = (
    Rule(
        name="frequency-ratio",
        title="Separation from resonance",
        clause="within the 20 to 33 % of ACI 351.3R-04, 3.4.3",
        stage=Stage.MODES,
        kind="number",
        judge=frequency_ratio,
        working=_work_frequency_ratio,
        keys=(
            LimitKey("frequency_ratio", (0.7, 1.3), eased=_narrowed),
            LimitKey("resonance", "avoid"),
        ),
        applies=has_harmonic_loads,
        lower_bound=_with_each_order_alone,
    ),
)
