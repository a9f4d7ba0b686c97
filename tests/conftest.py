import os
import tempfile

import pytest
from hypothesis import HealthCheck, settings

from propkg.calibration.measured import MeasuredTables

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# The developer's own manifests must not reach the tests.
_HOME = tempfile.TemporaryDirectory()
os.environ["PROPKG_HOME"] = _HOME.name


@pytest.fixture(scope="session")
def measured():
    if not os.environ.get("PROPKG_DATA"):
        pytest.skip("PROPKG_DATA does not name a folder of measured tables")
    return MeasuredTables()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    is_known_miss = hasattr(report, "wasxfail")  # it ran, though pytest reports it as skipped
    if report.skipped and not is_known_miss and os.environ.get("PROPKG_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"skipped, which PROPKG_NO_SKIPS forbids: {report.longrepr}"
    return report
