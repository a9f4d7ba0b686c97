"""Tait's equation of a liquid's volume. It holds the measured densities for the reference cubic."""
