"""Excess Gibbs energies for the mixing rules that take one."""
