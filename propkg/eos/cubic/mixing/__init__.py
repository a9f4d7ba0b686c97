"""Mixing rules of the cubic equations of state."""
