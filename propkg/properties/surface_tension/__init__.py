"""Surface tension of liquid mixtures."""
