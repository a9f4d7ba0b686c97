"""Thresholds that several solvers share. Compiled kernels take the same values from `thresholds.pxd`."""

# Two phases whose `separation` is less are one: the trivial solution.
TRIVIAL_SEPARATION = 1e-5
# A state whose tangent-plane distance is above this is on a phase boundary, to within rounding.
MARGINAL_DISTANCE = -1e-9
# The difference in ln fugacity that is accepted where rounding stops a solver short of its own tolerance.
FUGACITY_TOLERANCE = 1e-9
# Between neighbouring states a phase's packing changes by less, unless it is another phase.
PACKING_JUMP = 0.02
# A phase of a lower reduced density is a dilute gas: no other vapour forms beside it, and it is not soft.
DILUTE_GAS = 0.39
# Between these reduced densities a phase may be near a critical point, whatever its composition.
NEAR_CRITICAL_LOW = 0.5
NEAR_CRITICAL_HIGH = 1.6
# A compound with a lower mole fraction hardly changes its phase's fugacity coefficients.
MINOR_FRACTION = 1e-3
# The Gibbs energy cannot judge a step of a phase that holds less of the feed.
TRACE_AMOUNT = 1e-5
# A vapour with less than this share of its liquid's packing is clear of their critical point.
DISTINCT_VAPOR = 0.7
# ln K stays within this of zero, so that the product of two K does not overflow.
LARGEST_LN_K = 300.0
# A K beyond that moves no fraction, but still sets a trace, as of an oil in ammonia.
LN_K_OF_TRACES = 680.0
# A slope of ln T or ln P along a specification counts as level, as where a pure compound boils, below this.
LEVEL_SLOPE = 1e-9
# No vapour fraction is looked for below this share of the lowest critical temperature.
COLDEST_BOILING = 0.3

# The searches over simpler flashes. How near H / RT, U / RT, S / R or V / V given must come; the second where
# the slope is so steep that the bracket collapses, as at a pure compound's critical point.
SEARCH_TOLERANCE = 1e-11
STEEP_TOLERANCE = 1e-6
# A search starts at this T in K, or P in Pa, and looks for no T below this share of the lowest critical one.
FIRST_T = 320.0
FIRST_P = 1e6
COLDEST = 0.1
# Until there is a bracket, ln P moves by this step.
LN_P_STRIDE = 2.0
# A bracket has collapsed at this width in ln T or ln P.
COLLAPSED = 1e-13
# A search bears with this many failures of the flash inside it.
MOST_FAILURES = 10
# The width in ln T or ln P to which a turning point is located, by probes at this share of an interval.
EXTREMUM_WIDTH = 1e-10
GOLDEN_SECTION = 0.381966
