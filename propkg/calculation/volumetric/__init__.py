"""Flashes at a given volume or internal energy, which rest on the density model that the user sees."""
