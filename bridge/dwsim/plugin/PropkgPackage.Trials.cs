using System;
using System.Collections.Generic;
using System.Linq;
using DWSIM.Interfaces.Enums;
using Kind = DWSIM.Thermodynamics.PropertyPackages.Phase;
using Aggregation = DWSIM.Thermodynamics.PropertyPackages.State;

namespace Propkg.Dwsim
{
    // What units and column solvers ask of a phase at a state of their own choosing.
    public sealed partial class PropkgPackage
    {
        double StreamT => CurrentMaterialStream.Phases[0].Properties.temperature.GetValueOrDefault();
        double StreamP => CurrentMaterialStream.Phases[0].Properties.pressure.GetValueOrDefault();

        static double[] Numbers(Array amounts) => amounts as double[] ?? amounts.Cast<object>().Select(Convert.ToDouble).ToArray();

        // DWSIM asks about absent phases too, whose fractions are all zero.
        static bool IsAbsent(Array amounts) => Numbers(amounts).All(amount => amount == 0);

        static string RootOf(Aggregation state) => state switch
        {
            Aggregation.Vapor => "vapor",
            Aggregation.Liquid => "liquid",
            _ => "solid",
        };

        double Value(string key, Array x, double T, double P, Aggregation state) =>
            IsAbsent(x) ? 0 : Current.Call("values", key, T, P, Numbers(x), RootOf(state))[0];

        /// <summary>Of a phase of the current stream; if that is absent, of the whole stream in its place.</summary>
        double Value(string key, Kind kind, double T, double P) =>
            Value(key, RET_VMOL(IsAbsent(RET_VMOL(kind)) ? Kind.Mixture : kind), T, P > 0 ? P : StreamP, StateOf(kind));

        static Aggregation StateOf(Kind kind) => kind == Kind.Vapor ? Aggregation.Vapor : kind == Kind.Solid ? Aggregation.Solid : Aggregation.Liquid;
        static Aggregation StateOf(PhaseName name) => name == PhaseName.Vapor ? Aggregation.Vapor : name == PhaseName.Solid ? Aggregation.Solid : Aggregation.Liquid;

        public override double DW_CalcEnthalpy(Array x, double T, double P, Aggregation state) => Value("H", x, T, P, state);
        public override double DW_CalcEntropy(Array x, double T, double P, Aggregation state) => Value("S", x, T, P, state);
        public override double DW_CalcEnthalpyDeparture(Array x, double T, double P, Aggregation state) => Value("residual_H", x, T, P, state);
        public override double DW_CalcEntropyDeparture(Array x, double T, double P, Aggregation state) => Value("residual_S", x, T, P, state);
        public override double AUX_Z(double[] x, double T, double P, PhaseName name) => Value("Z", x, T, P, StateOf(name));
        public override double CalcIsothermalCompressibility(double[] x, double T, double P, PhaseName name) => Value("compressibility", x, T, P, StateOf(name));

        public override double AUX_LIQDENS(double T, Array x, double P = 0, double vaporPressure = 0, bool byEquation = false) =>
            Value("density", x, T, P > 0 ? P : StreamP, Aggregation.Liquid);

        public override double AUX_VAPDENS(double T, double P) => Value("density", Kind.Vapor, T, P);
        public override double AUX_LIQVISCm(double T, double P, int phaseId = 3) => Value("viscosity", RET_PHASECODE(phaseId), T, P);
        public override double AUX_VAPVISCm(double T, double density, double molarMass) => Value("viscosity", Kind.Vapor, T, StreamP);
        public override double AUX_CONDTL(double T, int phaseId = 3) => Value("thermal_conductivity", RET_PHASECODE(phaseId), T, StreamP);
        public override double AUX_CONDTG(double T, double P) => Value("thermal_conductivity", Kind.Vapor, T, P);

        public override double[] DW_CalcFugCoeff(Array x, double T, double P, Aggregation state) =>
            IsAbsent(x) ? Enumerable.Repeat(1.0, x.Length).ToArray() : Current.Call("values", "phi", T, P, Numbers(x), RootOf(state));

        public override List<double[]> DW_CalculateCriticalPoints() =>
            new[] { Current.Call("critical_point", RET_VMOL(Kind.Mixture)) }.Where(point => point.Length > 0).ToList();

        // Where a solver's two phases are one, DWSIM's own estimates part them. It would also do so at an azeotrope.
        public override double[] DW_CalcKvalue(double[] x, double[] y, double T, double P, string type = "LV")
        {
            double[] K = IsAbsent(x) || IsAbsent(y) ? Array.Empty<double>() : Current.Call("k_values", T, P, x, y, type == "LV" ? "vapor" : "liquid");
            return K.Length > 0 ? K : base.DW_CalcKvalue(x, y, T, P, type);
        }
    }
}
