"""Run the benchmarks: `python build.py bench [PART...] [--docs FOLDER]`, or `JOB... [--alone]`."""

import argparse
import warnings
from pathlib import Path

import propkg
from benchmarks import growth, speed
from benchmarks.jobs import JOBS
from benchmarks.machine import versions
from benchmarks.pages import publish
from benchmarks.whole_jobs import whole_jobs

# Each part's blocks in the docs, and what writes them.
PARTS = {
    "defaults": {"defaults": speed.against_the_fastest, "headline": speed.headline},
    "peers": {"peers": speed.against_all},
    "jobs": {"jobs": whole_jobs},
    "compounds": {"compounds": growth.with_compounds},
    "memory": {"memory": growth.with_calls},
}
CHOICES = f"the parts {', '.join(PARTS)}, or the single jobs {', '.join(JOBS)}"

parser = argparse.ArgumentParser(prog="python build.py bench")
parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {CHOICES}; all parts if left out")
parser.add_argument("--docs", type=Path, help="write the parts into this folder's pages, and the README too")
parser.add_argument(
    "--alone", action="store_true", help="run single jobs without the peers, as for a profile"
)
given = parser.parse_args()
jobs = [name for name in given.names if name in JOBS]
parts = [name for name in given.names or PARTS if name not in JOBS]
if unknown := set(parts) - set(PARTS):
    parser.error(f"there is no {unknown.pop()}; choose from {CHOICES}")
if given.docs and (jobs or not given.docs.is_dir()):
    parser.error("--docs takes the folder of the docs, and writes whole parts, not single jobs")
if given.alone and parts:
    parser.error(f"--alone needs single jobs: {', '.join(JOBS)}")

warnings.simplefilter("ignore", propkg.ExtrapolationWarning)
if given.alone:
    print(speed.alone(jobs))
else:
    publish("versions", versions(), given.docs)
    if jobs:
        print(speed.against_the_fastest(jobs), end="\n\n")
    for part in parts:
        for block, write in PARTS[part].items():
            publish(block, write(), given.docs)
