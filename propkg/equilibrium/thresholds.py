"""Thresholds that several solvers share. Compiled kernels take the same values from `thresholds.pxd`."""

# Two phases whose `separation` is less are one: the trivial solution.
TRIVIAL_SEPARATION = 1e-5
# Between neighbouring states a phase's packing changes by less, unless it is another phase.
PACKING_JUMP = 0.02
# A phase of a lower reduced density is a dilute gas: no other vapour forms beside it, and it is not soft.
DILUTE_GAS = 0.39
# A compound with a lower mole fraction hardly changes its phase's fugacity coefficients.
MINOR_FRACTION = 1e-3
# The Gibbs energy cannot judge a step of a phase that holds less of the feed.
TRACE_AMOUNT = 1e-5
# No vapour fraction is looked for below this share of the lowest critical temperature.
COLDEST_BOILING = 0.3
