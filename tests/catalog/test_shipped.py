import subprocess
import sys
from pathlib import Path

import pytest

from propkg.catalog import shipped

TABLES = {
    path.relative_to(shipped.FOLDER).parts[0].partition(".")[0]
    for path in Path(shipped.FOLDER).rglob("*.json")
}


@pytest.mark.parametrize("table", sorted(TABLES))
def test_a_record_read_by_its_line_is_that_of_the_whole_file(table):
    whole = shipped.shipped_table(table)
    assert whole
    for key, record in whole.items():
        alone = shipped.shipped_record(table, key)
        assert (alone, alone.origin, alone.path) == (record, record.origin, record.path)
    assert shipped.shipped_record(table, "fields") is None


def test_a_first_flash_of_a_fitted_pair_imports_only_what_it_needs():
    code = (
        "import sys, propkg; propkg.Package(['CO2', 'decane']).flash([4, 1], 320, 5e6); print(*sys.modules)"
    )
    imported = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    needless = "pairs.learned pairs.transfer calculation.full_flash properties.density sheets saved"
    assert "propkg.calculation.flash" in imported.split()
    assert {f"propkg.{name}" for name in needless.split()}.isdisjoint(imported.split())
