"""Find the pair parameters that give wanted fugacity coefficients."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import chain

import cython
from cython.cimports.propkg.kernels.codes import LIQUID, VALUES
from cython.cimports.propkg.kernels.kernel import Kernel, dot, listed
from cython.cimports.propkg.kernels.linear import solve_downhill
from cython.cimports.propkg.kernels.maths import sqrt
from cython.cimports.propkg.pairs.binary import Binary

from propkg.eos.cubic.parameters import reduced_temperature
from propkg.eos.cubic.places import SIZE, L

Target = tuple[float, float, float, float, float, float, float]

LEAST_STABILITY = cython.declare(cython.double, 0.04)  # d ln f1 / d ln x1 of a liquid that must not split
STABILITY_WEIGHT = cython.declare(cython.double, 1e3)
DIFFERENCE = cython.declare(cython.double, 1e-6)  # the step in a parameter, for the Jacobian


@cython.final
@cython.cclass
class Matcher(Kernel):
    """Least squares in ln phi of the liquid, with a Gaussian prior about the binary's present parameters.

    A target is (T, P, x1, ln phi1, ln phi2, weight1, weight2); a weight is one over the tolerance. `widths`
    gives the prior's standard deviation by the place of each free parameter. A polynomial's constant must
    be free if its other terms are. At each (T, P, x1) of `unsplit` the liquid is kept from splitting.
    """

    binary: Binary
    count: cython.int
    matched: cython.int  # how many rows are targets; the rest must not split
    T: cython.p_double
    P: cython.p_double
    x1: cython.p_double
    ln_phi: cython.p_double  # two for each row, like the residuals
    weight: cython.p_double
    t: cython.p_double
    places: cython.p_int
    powers: cython.p_int
    centre: cython.p_double
    width: cython.p_double
    residuals: cython.p_double
    column: cython.p_double
    jacobian: cython.p_double
    normal: cython.p_double
    descent: cython.p_double
    step: cython.p_double
    diagonal: cython.p_double

    def __init__(
        self,
        binary: Binary,
        targets: Sequence[Sequence[float]],
        widths: Mapping[int, float],
        unsplit: Sequence[Sequence[float]] = (),
    ) -> None:
        super().__init__(len(widths))
        self.matched = len(targets)
        targets = [*targets, *[(*state, 0.0, 0.0, 0.0, 0.0) for state in unsplit]]
        places = sorted(widths)
        self.binary = binary
        self.count = len(targets)
        T, P, x1, ln_phi1, ln_phi2, weight1, weight2 = zip(*targets, strict=True)
        self.T, self.P, self.x1 = self.copy_of(T), self.copy_of(P), self.copy_of(x1)
        self.ln_phi = self.copy_of(chain(*zip(ln_phi1, ln_phi2, strict=True)))
        self.weight = self.copy_of(chain(*zip(weight1, weight2, strict=True)))
        t = {each: reduced_temperature(each) for each in set(T)}
        self.t = self.copy_of([t[each] for each in T])
        self.places = self.integers(places)
        self.powers = self.integers([place % 3 if place < L else 0 for place in places])
        self.centre = self.copy_of([binary.values[place] for place in places])
        self.width = self.copy_of([widths[place] for place in places])
        self.residuals = self.zeros(2 * self.count)
        self.column = self.zeros(2 * self.count)
        self.jacobian = self.zeros(2 * self.count * self.n)
        self.normal = self.zeros(self.n * self.n)
        self.descent = self.zeros(self.n)
        self.step = self.zeros(self.n)
        self.diagonal = self.zeros(self.n)

    @cython.cfunc
    @cython.nogil
    def evaluate(self, residuals: cython.p_double, is_difference: cython.bint) -> float:
        """Fill in the weighted residuals, and return the cost with the prior's."""
        self.binary.apply()
        for row in range(self.matched, self.count):
            if is_difference and self.residuals[2 * row] == 0:
                residuals[2 * row] = 0.0
                continue
            stability = self.binary.stability(self.T[row], self.P[row], self.x1[row])
            residuals[2 * row] = STABILITY_WEIGHT * max(LEAST_STABILITY - stability, 0.0)
        for row in range(self.matched):
            self.binary.solve(self.T[row], self.P[row], self.x1[row], LIQUID, VALUES)
            for i in range(2):
                gap = self.binary.fluid.ln_phi[i] - self.ln_phi[2 * row + i]
                residuals[2 * row + i] = gap * self.weight[2 * row + i]
        cost = dot(residuals, residuals, 2 * self.count)
        for j in range(self.n):
            shift = (self.binary.values[self.places[j]] - self.centre[j]) / self.width[j]
            cost += shift * shift
        return cost

    @cython.cfunc
    @cython.nogil
    def linearise(self) -> cython.void:
        """Set `jacobian`, per width of each parameter. A polynomial's terms share one difference."""
        n, values = self.n, self.binary.values
        for j in range(n):
            if self.powers[j] == 0:
                values[self.places[j]] += DIFFERENCE
                self.evaluate(self.column, True)
                values[self.places[j]] -= DIFFERENCE
            for row in range(self.count):
                factor = 1 / DIFFERENCE * self.width[j]
                for _ in range(self.powers[j]):
                    factor *= self.t[row]
                for i in range(2 * row, 2 * row + 2):
                    self.jacobian[i * n + j] = (self.column[i] - self.residuals[i]) * factor

    @cython.cfunc
    @cython.nogil
    def find_step(self) -> cython.void:
        """The Gauss-Newton step, in widths. The prior makes the matrix positive definite."""
        n, normal, step, jacobian = self.n, self.normal, self.step, self.jacobian
        for j in range(n):
            step[j] = (self.centre[j] - self.binary.values[self.places[j]]) / self.width[j]
            for i in range(2 * self.count):
                step[j] -= jacobian[i * n + j] * self.residuals[i]
            self.descent[j] = step[j]
            for k in range(j + 1):
                total = 1.0 if j == k else 0.0
                for i in range(2 * self.count):
                    total += jacobian[i * n + j] * jacobian[i * n + k]
                normal[j * n + k] = normal[k * n + j] = total
        solve_downhill(normal, step, self.diagonal, n)

    @cython.cfunc
    @cython.nogil
    def move(self, share: float) -> cython.void:
        values = self.binary.values
        for j in range(self.n):
            values[self.places[j]] += share * self.step[j] * self.width[j]

    def solve(self) -> tuple[list[float], float]:
        """All of the binary's parameters, and the root mean square of the weighted residuals."""
        cost = self.evaluate(self.residuals, False)
        for _ in range(20):
            self.linearise()
            self.find_step()
            if not dot(self.step, self.step, self.n) < 1e100:
                break
            share = 1.0
            self.move(share)
            trial = self.evaluate(self.residuals, False)
            while not trial <= cost and share > 1e-3:
                self.move(-0.7 * share)
                share *= 0.3
                trial = self.evaluate(self.residuals, False)
            if not trial <= cost:
                self.move(-share)
                self.evaluate(self.residuals, False)
                break
            cost = trial
            # The gain that the step promised: one that overshoots gains little, however far the minimum is.
            if dot(self.descent, self.step, self.n) < 0.03 * cost + 0.5:
                break
        misfit = sqrt(dot(self.residuals, self.residuals, 2 * self.matched) / (2 * self.matched))
        return listed(self.binary.values, SIZE), misfit
