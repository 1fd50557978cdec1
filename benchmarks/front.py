"""The compressor's front beside stock NSGA-II's in the same time: python -m benchmarks.front."""

import time

import numpy as np
from pymoo.indicators.hv import HV

import stillblock as sb
from benchmarks.problems import RIGID
from benchmarks.rivals import stock_nsga2
from stillblock.optimise.front import current_front, thinned

# The reference point: 120 m^3, and the amplitude limit.
CORNER = np.array([120, 0.2e-3])


def hypervolume(points):
    return HV(ref_point=np.ones(2))(np.asarray(points) / CORNER)


if __name__ == "__main__":
    project = sb.example("compressor").changed(RIGID)
    for seed in range(3):
        start = time.perf_counter()
        ours = sb.trade(project, seed=seed).table[["volume_m3", "amplitude_m"]]
        taken = time.perf_counter() - start
        seen = current_front(stock_nsga2(project, taken, seed))
        # Hypervolume grows with the number of designs, so the stock front is thinned as ours is.
        stock, whole = (np.exp(front.scores[:, :2]) for front in (thinned(seen, 2), seen))
        print(f"seed {seed}, {taken:.1f} s")
        for name, points in (("Stillblock", ours), ("NSGA-II", stock), ("not thinned", whole)):
            print(f"  {name}: hypervolume {hypervolume(points):.4f}, {len(points)} designs")
