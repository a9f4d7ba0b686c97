"""Molar volumes of liquids, vapours and everything between. `docs/density.md` has the equations."""
