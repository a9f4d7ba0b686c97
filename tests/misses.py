"""Checks that the default equation is known to fail. `docs/equation-of-state.md` lists them as limits."""

import pytest


def missed(*case, by):
    """A case of `parametrize` that keeps its tolerance, and fails the run once it passes."""
    return pytest.param(*case, marks=pytest.mark.xfail(reason=by, raises=AssertionError, strict=True))
