"""Whose data are shipped: none for non-commercial use only, and none that NOTICE leaves out."""

import re
from pathlib import Path

from propkg.catalog.shipped import FOLDER
from propkg.version import __version__

ROOT = Path(__file__).parents[2]
NON_COMMERCIAL = re.compile(r"common.?chemistry", re.IGNORECASE)


def test_no_manifest_names_cas_common_chemistry():
    manifests = [path for pattern in ("*.toml", "*.json") for path in Path(FOLDER).rglob(pattern)]
    assert len(manifests) > 700
    assert [path.name for path in manifests if NON_COMMERCIAL.search(path.read_text("utf-8"))] == []


def test_the_notice_lists_every_compilation_that_training_reads():
    from propkg.calibration.training.compounds.databank import REFERENCE, SOURCES

    assert not NON_COMMERCIAL.search(str(SOURCES))
    notice = " ".join((ROOT / "NOTICE").read_text("utf-8").split())
    names = ["NIST REFPROP 10" if source == REFERENCE else source for source in SOURCES.values()]
    assert [name for name in names if re.split(r",| \d{4}", name)[0] not in notice] == []


def test_the_citation_is_of_this_version():
    assert f"\nversion: {__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
