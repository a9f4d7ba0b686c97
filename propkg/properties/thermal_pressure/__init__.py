"""The thermal pressure coefficient, (dP/dT) at constant volume. See `docs/thermal-pressure.md`."""
