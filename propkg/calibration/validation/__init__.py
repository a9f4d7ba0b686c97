"""Errors of each model against the measured tables: the one source of the docs' accuracy figures."""
