"""Cubic equations of state, each assembled from a family, an alpha function and a mixing rule."""
