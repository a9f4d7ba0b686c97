"""Viscosity and thermal conductivity of any phase. `docs/transport.md` has the equations."""
