"""How far measured saturation points lie from a binary's calculated phase boundary."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.kernels.codes import COMPOSITION, VALUES
from cython.cimports.propkg.kernels.kernel import Kernel, listed
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, INFINITY, NAN, exp, isnan, log
from cython.cimports.propkg.pairs.binary import Binary

# The logit of a phase that is as good as pure.
PURE = cython.declare(cython.double, 30.0)
# A second phase whose logit comes nearer to the measured one's is falling to the trivial solution,
TRIVIAL_GAP = cython.declare(cython.double, 0.03)
# unless it has this many times the volume: a true vapour may pass the liquid's composition.
VAPOR_EXPANSION = cython.declare(cython.double, 3.0)
# Below this pressure, in Pa, no point is taken to lie beyond the critical composition.
LOWEST_CRITICAL_P = cython.declare(cython.double, 6e6)
# Newton's last step in the distance, and the distance at which the search gives up.
TOLERANCE = cython.declare(cython.double, 1e-5)
FARTHEST = cython.declare(cython.double, 6.0)


@cython.final
@cython.cclass
class Boundary(Kernel):
    """Moves each measured phase along a line until the tangent plane touches a second phase.

    A point is (T, P, z1, along ln P, along logit z1, side, root, the second phase's root); side is 1 if
    the second phase is richer in compound 1, else -1. The line leads out of the two-phase region. Along ln P
    alone, the distance is ln(calculated / measured pressure). Unlike a bubble point it exists beyond the
    critical composition and where the boundary is steep, so that a fit always has a slope to follow.
    """

    binary: Binary
    T: cython.p_double
    P: cython.p_double
    z1: cython.p_double
    along_ln_P: cython.p_double
    along_logit: cython.p_double
    side: cython.p_double
    root: cython.p_int
    second_root: cython.p_int
    distance: cython.p_double
    second: cython.p_double  # x1 of the second phase
    steepness: cython.p_double  # d(tangent-plane distance) / d(distance); NaN where there is no solution
    plane: cython.p_double
    volumes: cython.p_double
    logit: float
    V: float

    def __init__(self, binary: Binary, points: Sequence[Sequence[float]]) -> None:
        super().__init__(len(points))
        self.binary = binary
        columns = zip(*points, strict=True) if self.n else [()] * 8
        T, P, z1, along_ln_P, along_logit, side, root, second_root = columns
        self.T, self.P, self.z1 = self.copy_of(T), self.copy_of(P), self.copy_of(z1)
        self.along_ln_P, self.along_logit = self.copy_of(along_ln_P), self.copy_of(along_logit)
        self.side = self.copy_of(side)
        self.root, self.second_root = self.integers(map(int, root)), self.integers(map(int, second_root))
        self.distance = self.zeros(self.n)
        self.second = self.zeros(self.n)
        self.steepness = self.zeros(self.n)
        self.plane = self.zeros(2)
        self.volumes = self.zeros(2)

    @cython.cfunc
    @cython.nogil
    def set_plane(self, row: cython.int, derivatives: cython.int) -> float:
        """Solve the measured phase, moved by its distance. Returns the pressure there."""
        P = self.P[row] * exp(self.along_ln_P[row] * self.distance[row])
        self.logit = log(self.z1[row] / (1 - self.z1[row])) + self.along_logit[row] * self.distance[row]
        z1 = 1 / (1 + exp(-self.logit))
        self.binary.solve(self.T[row], P, z1, self.root[row], derivatives)
        self.V = self.binary.fluid.V
        self.plane[0] = log(z1) + self.binary.fluid.ln_phi[0]
        self.plane[1] = log(z1) - self.logit + self.binary.fluid.ln_phi[1]
        return P

    @cython.cfunc
    @cython.nogil
    def plane_distance(self, w1: float) -> float:
        """The tangent-plane distance of the phase last solved."""
        ln_phi = self.binary.fluid.ln_phi
        first = w1 * (log(w1) + ln_phi[0] - self.plane[0])
        return first + (1 - w1) * (log(1 - w1) + ln_phi[1] - self.plane[1])

    @cython.cfunc
    @cython.nogil
    def nearest_phase(self, row: cython.int, P: float, side: float) -> float:
        """x1 at the minimum of the tangent-plane distance on one side, from its pure end; NaN if none."""
        logit = PURE * side
        for _ in range(40):
            w1 = 1 / (1 + exp(-logit))
            self.binary.solve(self.T[row], P, w1, self.second_root[row], COMPOSITION)
            ln_phi = self.binary.fluid.ln_phi
            slope = logit + ln_phi[0] - ln_phi[1] - self.plane[0] + self.plane[1]
            if abs(slope) < 1e-7 or (side * logit >= PURE and side * slope < 0):
                return w1
            trial = logit - slope / max(1 - self.binary.fluid.dlnphi_dn[1], 0.01)
            if self.binary.fluid.V > VAPOR_EXPANSION * self.V:
                logit = max(-PURE, min(PURE, trial))
                continue
            gap = side * (logit - self.logit)
            if gap < TRIVIAL_GAP:
                break
            if abs(logit) < PURE:
                trial = logit + max(-0.4 * gap, min(0.4 * gap, trial - logit))
            logit = side * min(PURE, max(side * trial, side * self.logit + min(0.5 * gap, 3.0)))
        return NAN

    @cython.cfunc
    @cython.nogil
    def second_phase_distance(self, row: cython.int) -> float:
        """The tangent-plane distance of the second phase, or infinity if there is none."""
        P = self.set_plane(row, COMPOSITION)
        z1, stability = self.binary.x[0], 1 - self.binary.fluid.dlnphi_dn[1]
        for i in range(2):
            self.volumes[i] = self.binary.fluid.partial_volumes[i]
        w1 = self.nearest_phase(row, P, self.side[row])
        if isnan(w1) and self.along_ln_P[row] > abs(self.along_logit[row]) and P > LOWEST_CRITICAL_P:
            w1 = self.nearest_phase(row, P, -self.side[row])  # beyond the critical composition
        self.second[row] = w1
        if isnan(w1):
            self.steepness[row] = NAN
            return INFINITY
        expansion = self.binary.fluid.V - w1 * self.volumes[0] - (1 - w1) * self.volumes[1]
        by_pressure = self.along_ln_P[row] * P * expansion / (GAS_CONSTANT * self.T[row])
        self.steepness[row] = by_pressure - self.along_logit[row] * stability * (w1 - z1)
        return self.plane_distance(w1)

    @cython.cfunc
    @cython.nogil
    def locate(self, row: cython.int) -> cython.void:
        """Set the point's `distance` where the tangent-plane distance is zero, by Newton in a bracket."""
        inside, outside, stride = -INFINITY, INFINITY, 0.008
        self.distance[row] = 0.0
        for _ in range(30):
            here, tpd = self.distance[row], self.second_phase_distance(row)
            step = -tpd / self.steepness[row] if self.steepness[row] > 0 else NAN
            if abs(step) < TOLERANCE:
                self.distance[row] += step
                return
            if tpd < 0:
                inside = here
            else:
                outside = here
            stride = min(2 * stride, 1.5)
            if not abs(step) < 0.3 + 4 * stride:
                stride = stride if isnan(step) else max(stride, 0.2)
                step = stride if tpd < 0 else -stride
            trial = here + step if inside < here + step < outside else 0.5 * (inside + outside)
            if outside - inside < 1e-3 or abs(trial) > FARTHEST:
                break
            self.distance[row] = trial
        self.steepness[row] = NAN

    def distances(self, values: Sequence[float]) -> list[float]:
        """The distance of each point, with these parameters. Where the search fails, it is where it ended."""
        self.binary.tune(values)
        for row in range(self.n):
            self.locate(row)
        return listed(self.distance, self.n)

    def slopes(self, values: Sequence[float], directions: Sequence[Sequence[float]]) -> list[list[float]]:
        """After `distances(values)`: their derivatives along each direction; NaN where the search failed."""
        base = self.plane_distances(values)
        columns = []
        for direction in directions:
            moved = self.plane_distances(
                [value + 1e-5 * along for value, along in zip(values, direction, strict=True)]
            )
            columns.append([(base[row] - moved[row]) * 1e5 / self.steepness[row] for row in range(self.n)])
        return columns

    def plane_distances(self, values: Sequence[float]) -> list[float]:
        self.binary.tune(values)
        tpd = [NAN] * self.n
        for row in range(self.n):
            if self.steepness[row] > 0:
                P = self.set_plane(row, VALUES)
                self.binary.solve(self.T[row], P, self.second[row], self.second_root[row], VALUES)
                tpd[row] = self.plane_distance(self.second[row])
        return tpd

    def second_phases(self) -> list[float]:
        """After `distances`: x1 of each point's second phase; NaN where the search failed."""
        return [self.second[row] if self.steepness[row] > 0 else NAN for row in range(self.n)]
