"""The method of docs/theory.md for one machine on a surface block, by brute force.

It shares only the reading of the project file with Stillblock, and sweeps ranges densely.
"""

import numpy as np

G = 9.80665
HALVES = (-0.5, 0.5)
EXTENTS = ("extent_x_plus", "extent_x_minus", "extent_y_plus", "extent_y_minus")


def rigid(arm):
    """From six motions at the reference point to the six at `arm`."""
    matrix = np.eye(6)
    matrix[:3, 3:] = np.cross(np.eye(3), arm).T
    return matrix


class Foundation:
    def __init__(self, project, d):
        installation = project.basis.installation
        (self.machine,) = installation.machines
        self.soil = installation.soil
        self.limits = project.basis.limits
        self.methods = [support.name for support in installation.supports]
        self.d = d
        x_plus, x_minus, y_plus, y_minus = (d[name] for name in EXTENTS)
        self.a, self.b = d["length"] + x_plus + x_minus, d["width"] + y_plus + y_minus
        x, y, height, thickness = d["offset_x"], d["offset_y"], d["height"], d["thickness"]
        self.base = np.array([x + (x_plus - x_minus) / 2, y + (y_plus - y_minus) / 2, -height])
        boxes = [
            ((self.a, self.b, thickness), self.base + np.array([0, 0, thickness / 2])),
            ((d["length"], d["width"], height - thickness), (x, y, (thickness - height) / 2)),
        ]
        parts = [(part.mass, part.inertia, part.at) for part in self.machine.masses]
        for sides, centre in boxes:
            mass = np.prod(sides) * installation.structure.unit_weight / G
            squares = np.square(sides)
            parts.append((mass, mass * (squares.sum() - squares) / 12, centre))
        self.concrete = parts[-1][0] + parts[-2][0]
        self.M = sum(
            rigid(at - self.base).T @ np.diag([m, m, m, *inertia]) @ rigid(at - self.base)
            for m, inertia, at in parts
        )
        self.arm = sum(m * (at - self.base) for m, _, at in parts) / self.M[0, 0]
        corners = [(x + i * d["length"], y + j * d["width"], 0) for i in HALVES for j in HALVES]
        places = [point.at for point in installation.points] + corners
        self.points = np.vstack([rigid(at - self.base)[:3] for at in places])

    def springs(self, method, modulus):
        nu = self.soil.poisson
        rho = self.soil.unit_weight / G
        area = self.a * self.b
        ix = area * self.b**2 / 12
        iy = area * self.a**2 / 12
        inertias = np.diag(self.M)
        if method == "barkan":
            cu = 2.26 * modulus / (1 - nu) / min(area, 10) ** 0.5
            wh = inertias[0] * G * self.arm[2]
            k = cu * np.array([area / 2, area / 2, area, 2 * ix, 2 * iy, 0.75 * (ix + iy)])
            k = k - np.array([0, 0, 0, wh, wh, 0])
            radiation = np.zeros(6)
        else:
            r = (area / np.pi) ** 0.5
            b = (7 - 8 * nu) * inertias[0] / (32 * (1 - nu) * rho * r**3)
            rows = [(32 * (1 - nu) * r / (7 - 8 * nu), 0.2875 / b**0.5)] * 2
            rows.append(
                (4 * r / (1 - nu), 0.425 / ((1 - nu) * inertias[0] / (4 * rho * r**3)) ** 0.5)
            )
            for second, inertia in ((ix, inertias[3]), (iy, inertias[4])):
                r = (4 * second / np.pi) ** 0.25
                b = 3 * (1 - nu) * inertia / (8 * rho * r**5)
                rows.append((8 * r**3 / (3 * (1 - nu)), 0.15 / ((1 + b) * b**0.5)))
            r = (2 * (ix + iy) / np.pi) ** 0.25
            rows.append((16 * r**3 / 3, 0.5 / (1 + 2 * inertias[5] / (rho * r**5))))
            k, radiation = np.array(rows).T * [[modulus], [1]]
        ratio = np.minimum(radiation + self.soil.material_damping, self.soil.damping_cap)
        return np.diag(k), np.diag(2 * (self.soil.damping or ratio) * np.sqrt(k * inertias))

    def columns(self, order):
        """The loads of an order at 1 Hz: the phased ones as one, then each of the others."""
        columns = [np.zeros(6, dtype=complex)]
        for load in (candidate for candidate in self.machine.loads if candidate.order == order):
            for i, (value, phase) in enumerate(zip(load.values, load.phases, strict=True)):
                vector = rigid(load.at - self.base)[i] * value / load.speed**2
                if phase is None:
                    columns.append(vector)
                else:
                    columns[0] += vector * np.exp(1j * phase)
        return np.array(columns).T

    def vibration(self, moduli, speeds):
        """The worst amplitude, rms velocity, reaction (6,) and frequency utilisation."""
        speed = self.machine.speed
        soil = self.soil.modulus
        low, high = self.limits["frequency_ratio"]
        hz = np.linspace(speed.low, speed.high, 1 if speed.fixed else speeds)[:, None, None]
        orders = sorted({load.order for load in self.machine.loads})
        amplitude = 0
        velocity = 0
        reaction = np.zeros(6)
        nearness = 0
        for method in self.methods:
            roots = []
            for modulus in np.linspace(soil.low, soil.high, 1 if soil.fixed else moduli):
                k, c = self.springs(method, modulus)
                roots.append(np.sort(np.linalg.eigvals(np.linalg.solve(self.M, k)).real) ** 0.5)
                moved, square, force = 0, 0, 0
                for order in orders:
                    w = 2 * np.pi * order * hz
                    u = np.linalg.solve(k + 1j * w * c - w**2 * self.M, self.columns(order) * hz**2)
                    amplitudes = np.abs(self.points @ u).sum(axis=2)
                    moved, square = moved + amplitudes, square + (w[:, 0] * amplitudes) ** 2 / 2
                    force = force + np.abs((k + 1j * w * c) @ u).sum(axis=2)
                amplitude = max(amplitude, moved.max())
                velocity = max(velocity, square.max() ** 0.5)
                reaction = np.maximum(reaction, force.max(axis=0))
            for order in orders:
                greatest = 2 * np.pi * order * speed.high / np.min(roots, axis=0)
                least = 2 * np.pi * order * speed.low / np.max(roots, axis=0)
                nearness = max(nearness, np.minimum(greatest / low, high / least).max())
        return amplitude, velocity, reaction, nearness

    def utilisation(self, moduli=61, speeds=201):
        a = self.a
        b = self.b
        d = self.d
        limits = self.limits
        amplitude, velocity, reaction, nearness = self.vibration(moduli, speeds)
        static = -rigid(self.arm)[2] * self.M[0, 0] * G
        for load in self.machine.static_loads:
            static = static + rigid(load.at - self.base).T @ load.values
        fx, fy, fz, mx, my, mz = np.abs(static) + reaction
        least, bending = -static[2] - reaction[2], 6 * mx / (a * b**2) + 6 * my / (b * a**2)
        steps = (np.arange(400) + 0.5) / 400 - 0.5
        push = np.hypot(fx, fy) + mz / np.hypot(a * steps[:, None], b * steps).mean()
        reach = max(d[name] for name in EXTENTS)
        sides = np.array([d["length"], d["width"]])
        off = np.abs(np.subtract(self.machine.baseplate_at[:2], [d["offset_x"], d["offset_y"]]))
        needed = 2 * (off + limits["edge_clearance"]) + self.machine.baseplate
        mat = max(0.45, reach / limits["mat_slenderness"]) / d["thickness"] if reach else 0.0
        return {
            "frequency-ratio": nearness,
            "amplitude": amplitude / limits["amplitude"],
            **({"velocity": velocity / limits["velocity"][0].value} if limits["velocity"] else {}),
            "soil-pressure": (fz / (a * b) + bending) / limits["allowable_pressure"],
            "middle-third": bending * a * b / least if least > 0 else np.inf,
            "sliding": limits["sliding_factor"] * push / (limits["friction"] * least),
            "eccentricity": np.abs(self.arm[:2] / [a, b]).max() / limits["eccentricity"],
            "mass-ratio": limits["mass_ratio"] * (self.M[0, 0] / self.concrete - 1),
            "edge-clearance": (needed / sides).max(),
            "block-rigidity": max(0.6, sides.min() / 5, sides.max() / 10) / d["height"],
            "mat-rigidity": mat,
        }


def dense_utilisation(result):
    return Foundation(result.project, result.dimensions_m).utilisation()


def passes_densely(result):
    return max(dense_utilisation(result).values()) <= 1 + 1e-6
