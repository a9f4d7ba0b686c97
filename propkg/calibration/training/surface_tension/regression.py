"""Fit the surface layer's pair parameters, or anything that they are linear in, to measured rows."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from propkg.arrays import Array
from propkg.calibration.training.surface_tension.samples import Sample
from propkg.properties.surface_tension.layer import LayerRows
from propkg.properties.surface_tension.prediction import TO_LAYER

SIZE = 6
"""A pair's parameters here: the four that are predicted, then the drifts of the first two with T."""
_TO_NUMBERS = np.array(TO_LAYER)
_NUDGE = 1e-6
_LONGEST_STEP = 0.7


class PairRegression:
    """Gauss-Newton on a robust loss of ln(calculated / measured), with a unit normal prior on each unknown.

    `scatter` is each sample's relative noise. A paper's rows of one system count as at most `independent`,
    so that one long table does not outvote the others.
    """

    def __init__(
        self,
        samples: Sequence[Sample],
        index: Mapping[str, int],
        middle_T: Array,
        scatter: Sequence[float],
        independent: float,
    ) -> None:
        self.middle_T = middle_T
        self.blocks: list[tuple[LayerRows, Any]] = []
        order = sorted(range(len(samples)), key=lambda k: len(samples[k].traits))
        samples = [samples[k] for k in order]
        for count in sorted({len(sample.traits) for sample in samples}):
            group = [sample for sample in samples if len(sample.traits) == count]
            sizes = [len(sample.T) for sample in group]
            pairs = np.repeat([[index[key] for key in s.system.pairs] for s in group], sizes, axis=0)
            volumes = np.repeat([[liquid.volume for liquid in s.traits] for s in group], sizes, axis=0)
            columns = [np.concatenate([getattr(s, name) for s in group]) for name in ("T", "x", "bare")]
            self.blocks.append((LayerRows(*(a.ravel().tolist() for a in (*columns, volumes, pairs))), pairs))
        self.sample = np.repeat(order, [len(sample.T) for sample in samples])
        self.ln_target = np.log(np.concatenate([sample.target for sample in samples]))
        self.weight = np.concatenate(
            [s.weight * np.minimum(1, independent / s.rows_in_paper) for s in samples]
        )
        self.scatter = np.asarray(scatter)[self.sample]

    def numbers(self, parameters: Array) -> Array:
        """The seven numbers of each pair, as the layer takes them."""
        return np.column_stack([parameters @ _TO_NUMBERS.T, self.middle_T])

    def residuals(self, parameters: Array) -> Array:
        numbers = self.numbers(parameters).ravel().tolist()
        return np.log(np.concatenate([rows.tensions(numbers) for rows, _ in self.blocks])) - self.ln_target

    def jacobian(self, parameters: Array, residuals: Array, free: int) -> Any:
        """Of the residuals in the flattened parameters, of which each pair's first `free` vary."""
        numbers, first = self.numbers(parameters).ravel().tolist(), 0
        base, entries = residuals + self.ln_target, []
        for rows, pairs in self.blocks:
            at = np.arange(first, first + len(pairs))
            first += len(pairs)
            for slot in range(pairs.shape[1]):
                for k in range(free):
                    nudged = np.log(rows.tensions(numbers, slot, [*(_NUDGE * _TO_NUMBERS[:, k]), 0.0]))
                    entries.append(((nudged - base[at]) / _NUDGE, at, SIZE * pairs[:, slot] + k))
        values, row, column = (np.concatenate(part) for part in zip(*entries, strict=True))
        return sparse.csr_matrix((values, (row, column)), shape=(first, parameters.size))

    def solve(self, prior: Array, basis: Any, free: int, iterations: int) -> Array:
        """The unknowns u of parameters = prior + basis @ u.

        A sparse basis must be diagonal: each pair is then on its own, and has its own Marquardt damping.
        """
        separate = sparse.issparse(basis)
        groups = len(prior) if separate else 1
        unknowns, previous = np.zeros((2, basis.shape[1]))
        damping = np.zeros(groups)
        for _ in range(iterations):
            parameters = prior + (basis @ unknowns).reshape(prior.shape)
            residuals = self.residuals(parameters)
            slopes = self.jacobian(parameters, residuals, free)
            weight = self.weight / (self.scatter * np.hypot(self.scatter, residuals))
            normal = basis.T @ ((slopes.T @ sparse.diags(weight) @ slopes) @ basis)
            downhill = -basis.T @ (slopes.T @ (weight * residuals)) - unknowns
            # A step that overshot is now being undone: shorten those that follow.
            overshot = (downhill * previous).reshape(groups, -1).sum(axis=1) < 0
            damping = np.where(overshot, 4 * damping + 3, damping / 2)
            diagonal = sparse.diags(np.repeat(1 + damping, len(unknowns) // groups))
            if separate:
                step = spsolve(sparse.csc_matrix(normal + diagonal), downhill)
                lengths = np.repeat(abs(basis @ step).reshape(prior.shape).max(axis=1), SIZE)
            else:
                step = np.linalg.solve(normal + diagonal.toarray(), downhill)
                lengths = np.quantile(abs(basis @ step), 0.999)
            previous = step / np.maximum(1, lengths / _LONGEST_STEP)
            unknowns = unknowns + previous
        return unknowns
