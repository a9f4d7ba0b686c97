"""The published methods that predict a pair. `methods` tries them in turn."""
