using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.CompilerServices;
using System.Xml.Linq;
using DWSIM.Interfaces;
using DWSIM.Interfaces.Enums;
using DWSIM.Thermodynamics.PropertyPackages;
using DWSIM.Thermodynamics.PropertyPackages.Auxiliary.FlashAlgorithms;

namespace Propkg.Dwsim
{
    /// <summary>propkg as a DWSIM property package. This part has its identity, its saved state and its flashes.</summary>
    public sealed partial class PropkgPackage : PropertyPackage
    {
        // Saved flowsheets hold both.
        const string Key = "propkg", SavedElement = "Propkg";
        static readonly ConditionalWeakTable<IFlowsheet, ConcurrentDictionary<string, bool>> Shown = new();

        volatile Fluid fluid;
        volatile string saved = "";

        public PropkgPackage()
        {
            ComponentName = Key;
            ComponentDescription = DisplayDescription;
            _packagetype = PackageType.EOS;
        }

        public override string DisplayName => Key;
        public override string DisplayDescription => "Equilibria and properties from propkg. Options follow a colon in its name, as in propkg: eos=SRK";
        public override bool MobileCompatible => false;
        public override object ReturnInstance(string typename) => new PropkgPackage();

        // One that propkg lacks is named by the first calculation.
        public override bool SupportsComponent(ICompoundConstantProperties compound) => true;

        Fluid Current => FluidOf(CurrentMaterialStream?.Phases[0].Compounds.Values.Select(compound => compound.ConstantProperties)
                                 ?? Flowsheet?.SelectedCompounds.Values
                                 ?? throw new BadInputException("The package has no compounds; add it to a flowsheet."));

        Fluid FluidOf(IEnumerable<ICompoundConstantProperties> listed)
        {
            var compounds = listed.ToArray();
            Fluid found = fluid;
            if (found != null && found.Serves(compounds, Tag ?? "")) return found;
            fluid = found = Fluid.For(compounds, Tag ?? "", saved);
            saved = found.Saved;
            return found;
        }

        public override List<XElement> SaveData()
        {
            if (saved == "" && Flowsheet?.SelectedCompounds.Count > 0)
                try { FluidOf(Flowsheet.SelectedCompounds.Values); }
                catch (PropkgException) { } // a flowsheet that cannot be solved yet must still be saved
            List<XElement> data = base.SaveData();
            data.Add(new XElement(SavedElement, saved));
            return data;
        }

        // It does not start Python, so a flowsheet opens and is saved whole even where that fails.
        public override bool LoadData(List<XElement> data)
        {
            saved = data.FirstOrDefault(element => element.Name == SavedElement)?.Value ?? "";
            fluid = null;
            return base.LoadData(data);
        }

        void ShowNotes()
        {
            IFlowsheet sheet = CurrentMaterialStream.Flowsheet ?? Flowsheet;
            if (sheet == null) return;
            foreach (string note in Current.Notes)
                if (Shown.GetOrCreateValue(sheet).TryAdd(note, true))
                    sheet.ShowMessage($"{Key}: {note}", IFlowsheet.MessageType.Warning);
        }

        bool IsPhaseForced => (CurrentMaterialStream?.ForcePhase ?? ForcedPhase.None) switch
        {
            ForcedPhase.None => false,
            ForcedPhase.GlobalDef => (CurrentMaterialStream.Flowsheet?.FlowsheetOptions.ForceStreamPhase ?? ForcedPhase.None) != ForcedPhase.None,
            _ => true,
        };

        public override FlashAlgorithm FlashBase => IsPhaseForced ? base.FlashBase : new PropkgFlash { FlashSettings = FlashSettings };

        internal Split Flash(double[] z, string first, double a, string second, double b) =>
            ForcedSolids.Count > 0
                ? throw new BadInputException("propkg forces no compound to be solid; name the package propkg: solids=true, and it finds the solids itself.")
                : new(z, Current.Call("flash", z, first, a, second, b, FlashSettings[FlashSetting.ForceEquilibriumCalculationType]));

        // DWSIM's own searches for a volume only near its estimate, and leaves a second liquid out of the entropy.
        public override IFlashCalculationResult CalculateEquilibrium(
            FlashCalculationType kind, double a, double b, double[] z, double[] K, double estimate)
        {
            if (IsPhaseForced) return base.CalculateEquilibrium(kind, a, b, z, K, estimate);
            var (first, second) = kind switch
            {
                FlashCalculationType.PressureTemperature => (FlashSpec.P, FlashSpec.T),
                FlashCalculationType.PressureEnthalpy => (FlashSpec.P, FlashSpec.H),
                FlashCalculationType.PressureEntropy => (FlashSpec.P, FlashSpec.S),
                FlashCalculationType.PressureVaporFraction => (FlashSpec.P, FlashSpec.VAP),
                FlashCalculationType.TemperatureEnthalpy => (FlashSpec.T, FlashSpec.H),
                FlashCalculationType.TemperatureEntropy => (FlashSpec.T, FlashSpec.S),
                FlashCalculationType.TemperatureVaporFraction => (FlashSpec.T, FlashSpec.VAP),
                FlashCalculationType.VolumeTemperature => (FlashSpec.V, FlashSpec.T),
                FlashCalculationType.VolumePressure => (FlashSpec.V, FlashSpec.P),
                FlashCalculationType.VolumeEnthalpy => (FlashSpec.V, FlashSpec.H),
                FlashCalculationType.VolumeEntropy => (FlashSpec.V, FlashSpec.S),
                _ => throw new BadInputException("propkg has no flash at a solid fraction; give the vapour fraction or the enthalpy."),
            };
            FlashCalculationResult result = Flash(z, NameOf(first), a, NameOf(second), b).AsResult(DW_GetConstantProperties());
            (result.FlashSpecification1, result.FlashSpecification2) = (first, second);
            return result;
        }

        static string NameOf(FlashSpec spec) => spec switch
        {
            FlashSpec.V => "molar_volume",
            FlashSpec.VAP => "vapor_fraction",
            _ => spec.ToString(),
        };
    }
}
