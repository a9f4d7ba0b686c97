using System;
using System.Linq;
using DWSIM.Interfaces;
using Kind = DWSIM.Thermodynamics.PropertyPackages.Phase;

namespace Propkg.Dwsim
{
    // What a stream shows once it has been flashed. A property that propkg lacks stays blank, with a warning.
    public sealed partial class PropkgPackage
    {
        static readonly (string Key, Action<IPhaseProperties, double?> Store)[] OfPhase =
        {
            ("density", (phase, value) => phase.density = value),
            ("Z", (phase, value) => phase.compressibilityFactor = value),
            ("compressibility", (phase, value) => (phase.isothermal_compressibility, phase.bulk_modulus) = (value, 1 / value)),
            ("H", (phase, value) => (phase.enthalpy, phase.molar_enthalpy) = (value, value * phase.molecularWeight)),
            ("S", (phase, value) => (phase.entropy, phase.molar_entropy) = (value, value * phase.molecularWeight)),
            ("Cp", (phase, value) => phase.heatCapacityCp = value),
            ("Cv", (phase, value) => phase.heatCapacityCv = value),
            ("speed_of_sound", (phase, value) => phase.speedOfSound = value),
            ("joule_thomson_coefficient", (phase, value) => phase.jouleThomsonCoefficient = value),
            ("viscosity", (phase, value) => (phase.viscosity, phase.kinematic_viscosity) = (value, value / phase.density)),
            ("thermal_conductivity", (phase, value) => phase.thermalConductivity = value),
            ("excess_H", (phase, value) => phase.excessEnthalpy = value / phase.molecularWeight),
            ("excess_S", (phase, value) => phase.excessEntropy = value / phase.molecularWeight),
        };

        static readonly (string Key, Action<ICompound, double?> Store)[] OfCompound =
        {
            ("phi", (compound, value) => compound.FugacityCoeff = value),
            ("activity_coefficients", (compound, value) => compound.ActivityCoeff = value),
            ("dV_dn", (compound, value) => compound.PartialVolume = value),
        };

        static readonly string[] Keys = OfPhase.Select(each => each.Key).Concat(OfCompound.Select(each => each.Key)).ToArray();

        IPhase PhaseOf(Kind kind) => CurrentMaterialStream.Phases[RET_PHASEID(kind)];

        static double? Known(double? value) => value is double.NaN ? null : value;

        public override void DW_CalcProp(string property, Kind kind) => DW_CalcPhaseProps(kind);

        public override void DW_CalcPhaseProps(Kind kind)
        {
            if (kind == Kind.Mixture) DW_CalcOverallProps();
            else if (kind == Kind.Solid) DW_CalcSolidPhaseProps();
            else if (kind == Kind.Liquid) DW_CalcLiqMixtureProps();
            else if (!IsAbsent(RET_VMOL(kind))) Fill(kind);
        }

        void Fill(Kind kind)
        {
            IPhase phase = PhaseOf(kind);
            IPhaseProperties properties = phase.Properties;
            properties.molecularWeight = AUX_MMM(kind);
            double[] row = Current.Call("reported", Keys, StreamT, StreamP, RET_VMOL(kind), RootOf(StateOf(kind)));
            int next = 0;
            foreach (var (_, store) in OfPhase) store(properties, Known(row[next++]));
            foreach (var (_, store) in OfCompound)
                foreach (ICompound compound in phase.Compounds.Values) store(compound, Known(row[next++]));
            foreach (ICompound compound in phase.Compounds.Values) compound.PartialPressure = compound.MoleFraction * StreamP;
            properties.molarflow = PhaseOf(Kind.Mixture).Properties.molarflow.GetValueOrDefault() * properties.molarfraction.GetValueOrDefault();
            properties.massflow = properties.molarflow * properties.molecularWeight / 1000;
            properties.volumetric_flow = properties.massflow / properties.density;
        }

        // DWSIM takes the volume fractions of all the liquid from partial volumes, and does not add those up itself.
        public override void DW_CalcLiqMixtureProps()
        {
            base.DW_CalcLiqMixtureProps();
            IPhase[] liquids = { PhaseOf(Kind.Liquid1), PhaseOf(Kind.Liquid2) };
            foreach (var (name, compound) in PhaseOf(Kind.Liquid).Compounds)
            {
                double? Moles(IPhase liquid) => liquid.Properties.molarfraction * liquid.Compounds[name].MoleFraction;
                double? moles = liquids.Sum(Moles), volume = liquids.Sum(liquid => Moles(liquid) * liquid.Compounds[name].PartialVolume);
                compound.PartialVolume = moles > 0 ? volume / moles : 0;
            }
        }

        public override void DW_CalcOverallProps()
        {
            base.DW_CalcOverallProps();
            foreach (IPhase phase in CurrentMaterialStream.Phases.Values) phase.Properties.surfaceTension = Known(phase.Properties.surfaceTension);
            ShowNotes();
        }

        // `Fill` has stored these. DWSIM would put its own estimates in their place.
        public override void DW_CalcCompFugCoeff(Kind kind) => DW_CalcPhaseProps(kind);
        public override void DW_CalcCompPartialVolume(Kind kind, double T, double P) { }
        public override double CalcIsothermalCompressibility(IPhase phase) => phase.Properties.isothermal_compressibility.GetValueOrDefault();
        public override double CalcSpeedOfSound(IPhase phase) => phase.Properties.speedOfSound.GetValueOrDefault();
        public override double CalcJouleThomsonCoefficient(IPhase phase) => phase.Properties.jouleThomsonCoefficient.GetValueOrDefault();

        public override double AUX_SURFTM(double T) => AUX_SURFTM(RET_PHASEID(Kind.Liquid), T);

        /// <summary>For all the liquids together it is that of the larger, as for an equilibrium in Python.</summary>
        public override double AUX_SURFTM(int phaseId, double T)
        {
            double ShareOf(Kind each) => PhaseOf(each).Properties.molarfraction.GetValueOrDefault();
            Kind kind = RET_PHASECODE(phaseId);
            if (kind == Kind.Liquid) kind = ShareOf(Kind.Liquid2) > ShareOf(Kind.Liquid1) ? Kind.Liquid2 : Kind.Liquid1;
            if (!(ShareOf(kind) > 0)) return 0;
            double[] y = ShareOf(Kind.Vapor) > 0 ? RET_VMOL(Kind.Vapor) : RET_NullVector();
            return Current.Call("surface_tension", T, StreamP, RET_VMOL(kind), y)[0];
        }
    }
}
