using System.Collections.Generic;
using System.Linq;
using DWSIM.Interfaces;
using DWSIM.Thermodynamics.PropertyPackages;
using Kind = DWSIM.Thermodynamics.PropertyPackages.Phase;
using Aggregation = DWSIM.Thermodynamics.PropertyPackages.State;

namespace Propkg.Dwsim
{
    // DWSIM's solid phase is the heap of all pure solids. DWSIM would take its properties from constants of its own.
    public sealed partial class PropkgPackage
    {
        double OfSolid(string key) => Value(key, RET_VMOL(Kind.Solid), StreamT, StreamP, Aggregation.Solid);

        public override double AUX_SOLIDDENS() => OfSolid("density");

        public override double DW_CalcSolidHeatCapacityCp(double T, double[] x, List<ICompoundConstantProperties> compounds) =>
            Value("Cp", x, T, StreamP, Aggregation.Solid);

        public override void DW_CalcSolidPhaseProps()
        {
            if (IsAbsent(RET_VMOL(Kind.Solid))) return;
            base.DW_CalcSolidPhaseProps();
            IPhaseProperties solid = PhaseOf(Kind.Solid).Properties;
            (solid.heatCapacityCv, solid.compressibilityFactor) = (OfSolid("Cv"), OfSolid("Z"));
            (solid.isothermal_compressibility, solid.jouleThomsonCoefficient) = (OfSolid("compressibility"), OfSolid("joule_thomson_coefficient"));
        }

        // For the whole stream, DWSIM takes a solid's enthalpy at 1 atm, and its entropy as that over T - 298.15 K.
        public override void DW_CalcEquilibrium(FlashSpec first, FlashSpec second)
        {
            base.DW_CalcEquilibrium(first, second);
            if (!(PhaseOf(Kind.Solid).Properties.molarfraction > 0)) return;
            double Total(string key) => new[] { Kind.Vapor, Kind.Liquid1, Kind.Liquid2, Kind.Solid }
                .Where(kind => PhaseOf(kind).Properties.massfraction > 0)
                .Sum(kind => PhaseOf(kind).Properties.massfraction.Value * Value(key, kind, StreamT, StreamP));
            IPhaseProperties whole = PhaseOf(Kind.Mixture).Properties;
            (whole.enthalpy, whole.entropy) = (Total("H"), Total("S"));
        }
    }
}
