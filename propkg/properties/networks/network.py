"""Evaluate a feed-forward network."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import cython
from cython.cimports.propkg.kernels.kernel import Kernel, listed
from cython.cimports.propkg.kernels.maths import exp

from propkg.properties.networks.layout import Layout


@cython.cclass
class Network(Kernel):
    """A network of `n` inputs. A kernel fills `inputs`, unscaled, and calls `run`; Python calls it."""

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout.sizes[0])
        self.layout = layout
        self.depth = len(layout.sizes) - 1
        self.logistic = layout.activation == "logistic"
        self.sizes = self.integers(layout.sizes)
        self.weights = self.copy_of(layout.weights)
        self.input_offset = self.copy_of(layout.input_offset)
        self.input_scale = self.copy_of(layout.input_scale)
        self.output_offset = self.copy_of(layout.output_offset)
        self.output_scale = self.copy_of(layout.output_scale)
        self.input_low = self.copy_of(layout.input_low)
        self.input_high = self.copy_of(layout.input_high)
        self.inputs = self.zeros(self.n)
        self.gradient = self.zeros(self.n)
        self.outputs = self.zeros(layout.sizes[self.depth])
        self.neurons = self.zeros(sum(layout.sizes))
        self.slopes = self.zeros(sum(layout.sizes))

    @cython.cfunc
    @cython.nogil
    def run(self) -> float:
        """Set `outputs`, and return the first."""
        for i in range(self.n):
            self.neurons[i] = (self.inputs[i] - self.input_offset[i]) / self.input_scale[i]
        first: cython.int = 0
        weight: cython.int = 0
        for layer in range(self.depth):
            width = self.sizes[layer]
            for j in range(self.sizes[layer + 1]):
                total = self.weights[weight + width]
                for i in range(width):
                    total += self.weights[weight + i] * self.neurons[first + i]
                weight += width + 1
                if layer == self.depth - 1:
                    self.outputs[j] = self.output_offset[j] + self.output_scale[j] * total
                elif self.logistic:
                    self.neurons[first + width + j] = 1 / (1 + exp(-total))
                else:  # tanh, in a third of the C library's time
                    self.neurons[first + width + j] = 2 / (1 + exp(-2 * total)) - 1
            first += width
        return self.outputs[0]

    @cython.cfunc
    @cython.nogil
    def differentiate(self) -> float:
        """As `run`, and also set `gradient`: the first output's derivative in each input."""
        value = self.run()
        end: cython.int = 0
        weight: cython.int = 0
        for layer in range(self.depth):
            end += self.sizes[layer]
            weight += (self.sizes[layer] + 1) * self.sizes[layer + 1]
        self.slopes[end] = self.output_scale[0]
        for layer in range(self.depth - 1, -1, -1):
            width = self.sizes[layer]
            weight -= (width + 1) * self.sizes[layer + 1]
            for i in range(width):
                total = 0.0
                for j in range(self.sizes[layer + 1]):
                    total += self.slopes[end + j] * self.weights[weight + j * (width + 1) + i]
                neuron = self.neurons[end - width + i]
                if layer == 0:
                    self.gradient[i] = total / self.input_scale[i]
                else:
                    slope = neuron * (1 - neuron) if self.logistic else 1 - neuron * neuron
                    self.slopes[end - width + i] = total * slope
            end -= width
        return value

    @cython.cfunc
    @cython.nogil
    def outside(self) -> cython.bint:
        """Whether an input lies outside the training data's range."""
        for i in range(self.n):
            if not self.input_low[i] <= self.inputs[i] <= self.input_high[i]:
                return True
        return False

    def __call__(self, rows: Iterable[Sequence[float]]) -> list[list[float]]:
        """The outputs for each row of inputs."""
        results = []
        for row in rows:
            for i in range(self.n):
                self.inputs[i] = row[i]
            self.run()
            results.append(listed(self.outputs, self.sizes[self.depth]))
        return results
