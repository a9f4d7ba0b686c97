"""A stream with all its properties, the first flash of a process, and the gain from a second thread."""

import subprocess
import sys
import time
from functools import partial

import numpy as np

from benchmarks.contest import run_through
from benchmarks.peers.propkg_peer import Propkg
from benchmarks.states import BINARY, COUNT, feeds
from benchmarks.timing import best_times, markdown, three_digits

_STARTS = {
    "propkg": "import propkg; p = propkg.Package(['CO2', 'decane']); "
    "p.flash([0.8, 0.2], T=320, P=5e6).vapor_fraction",
    "thermopack": "from thermopack.cubic import cubic; "
    "cubic('CO2,NC10', 'PR').two_phase_tpflash(320, 5e6, [0.8, 0.2]).betaV",
}


def whole_jobs() -> str:
    from benchmarks.peers.thermo_peer import Thermo

    ours = Propkg(["CO2", "ethyl decanoate"])
    libraries = (ours, Thermo(ours.package.compounds))
    stream = best_times(
        {each.name: partial(run_through, each, "stream", feeds(BINARY)) for each in libraries}
    )

    starts = {
        name: partial(subprocess.run, [sys.executable, "-c", code], check=True)
        for name, code in _STARTS.items()
    }
    start = best_times(starts, time.perf_counter, seconds=2.0)

    columns = [np.array(column) for column in zip(*feeds(BINARY, 50_000), strict=True)]
    runs = {threads: partial(Propkg(BINARY, threads=threads).tp_flashes, *columns) for threads in (1, 2)}
    threaded = best_times(runs, time.perf_counter, seconds=2.0)
    measured = [
        ("a stream with all properties", "thermo", stream["propkg"] / COUNT, stream["thermo"] / COUNT),
        ("import, package and first flash", "thermopack", start["propkg"], start["thermopack"]),
        ("50,000 TP flashes on two threads", "one thread", threaded[2], threaded[1]),
    ]
    rows = [
        [job, three_digits(1e3 * own), rival, three_digits(1e3 * other), f"{other / own:.1f}"]
        for job, rival, own, other in measured
    ]
    return markdown(["job, default models", "propkg, ms", "against", "ms", "times as fast"], rows)
