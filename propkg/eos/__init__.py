"""Equations of state on one Helmholtz interface, and the activity models that predict their pairs."""
