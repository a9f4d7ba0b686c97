"""A network's numbers, as the `networks` table of the manifests stores them."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

from propkg.catalog.files import write_manifest
from propkg.catalog.record import Record

ACTIVATIONS = ("tanh", "logistic")
ABOUT = {
    "description": "Feed-forward networks, with one activation in the hidden layers and linear outputs.",
    "fields": {
        "source": "where the architecture and the weights come from",
        "inputs": "the inputs in order, each with its unit",
        "outputs": "the outputs in order, each with its unit",
        "sizes": "the number of inputs, of neurons in each hidden layer, and of outputs",
        "activation": "tanh or logistic",
        "weights": "layer by layer and neuron by neuron: its weights, then its bias",
        "input_offset": "the network sees (input - input_offset) / input_scale",
        "input_scale": "see input_offset",
        "output_offset": "an output is output_offset + output_scale * its neuron's value",
        "output_scale": "see output_offset",
        "input_low": "the least value of each input in the training data",
        "input_high": "the greatest value of each input in the training data",
        "notes": "any further numbers of the model that uses the network",
    },
}


def weight_count(sizes: tuple[int, ...]) -> int:
    return sum((before + 1) * after for before, after in pairwise(sizes))


@dataclass(frozen=True)
class Layout:
    """Everything that defines a network; `ABOUT` says what each field means."""

    sizes: tuple[int, ...]
    activation: str
    weights: tuple[float, ...]
    input_offset: tuple[float, ...]
    input_scale: tuple[float, ...]
    output_offset: tuple[float, ...]
    output_scale: tuple[float, ...]
    input_low: tuple[float, ...]
    input_high: tuple[float, ...]

    @classmethod
    def read(cls, record: Record, inputs: int, outputs: int = 1) -> "Layout":
        """The network of a record, which must have the inputs and outputs that its model expects."""
        sizes = tuple(map(int, record.numbers("sizes")))
        if len(sizes) < 2 or min(sizes) < 1 or (sizes[0], sizes[-1]) != (inputs, outputs):
            raise record.mistake("sizes", f"give layer sizes that start with {inputs} and end with {outputs}")
        if record.text("activation") not in ACTIVATIONS:
            raise record.mistake("activation", f"give {' or '.join(ACTIVATIONS)}")
        if 0 in record.numbers("input_scale", inputs):
            raise record.mistake("input_scale", "give numbers other than zero")
        return cls(
            sizes=sizes,
            activation=record.text("activation"),
            weights=record.numbers("weights", weight_count(sizes)),
            input_offset=record.numbers("input_offset", inputs),
            input_scale=record.numbers("input_scale", inputs),
            output_offset=record.numbers("output_offset", outputs),
            output_scale=record.numbers("output_scale", outputs),
            input_low=record.numbers("input_low", inputs),
            input_high=record.numbers("input_high", inputs),
        )

    def fields(self, **described: Any) -> dict[str, Any]:
        """The fields of a record, after `source`, `inputs` and whatever else describes it."""
        return described | asdict(self)


def write_networks(folder: Path, file_name: str, records: Mapping[str, Mapping[str, Any]]) -> None:
    """Write records of the `networks` table into a folder of manifests."""
    path = folder / "networks" / f"{file_name}.json"
    write_manifest(path, {"about": ABOUT, "networks": records}, overwrite=True)
