// The flowsheets. `checks/dwsim_expected.py` solves the same in Python.
using System.Globalization;
using System.Linq;
using System.Xml.Linq;
using DWSIM.Interfaces;
using DWSIM.Interfaces.Enums;
using DWSIM.Interfaces.Enums.GraphicObjects;
using DWSIM.Thermodynamics.Streams;
using DWSIM.UnitOperations.SpecialOps;
using DWSIM.UnitOperations.Streams;
using DWSIM.UnitOperations.UnitOperations;
using static Sheet;

static class Cases
{
    // The ester is found by its CAS number, and the oil, which is the user's own, by its name.
    const string CO2 = "Carbon dioxide", Ester = "C10 ester", Oil = "My Oil";
    const int Vapor = 2, Liquid = 3, Liquid2 = 4, Solid = 7;

    public static void Run(string name, string file)
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        if (name == "reopen") CultureInfo.DefaultThreadCurrentCulture = commas;
        Define(Ester, "110-38-3", 200.3);
        Define(Oil, "", 396.7);
        if (name == "streams") { Streams(); Volumes(); Refusals(); }
        if (name == "solids") { DryIce(); Frost(); }
        if (name == "extraction") Extraction(file);
        if (name == "column") Columns();
        if (name == "reopen") Reopen(file);
        if (name == "failed-start") FailedStart(file);
    }

    static void ShowPhase(string name, IPhase phase)
    {
        IPhaseProperties of = phase.Properties;
        double? mass = of.molecularWeight;
        Show($"{name}.x", phase.Compounds.Values.Select(compound => compound.MoleFraction).ToArray());
        Show($"{name}.activity_coefficients", phase.Compounds.Values.Select(compound => compound.ActivityCoeff).ToArray());
        Show($"{name}.dV_dn", phase.Compounds.Values.Select(compound => compound.PartialVolume).ToArray());
        foreach (var (key, value) in new[]
        {
            ("fraction", of.molarfraction), ("molar_volume", of.volumetric_flow / of.molarflow), ("Z", of.compressibilityFactor),
            ("H", of.molar_enthalpy), ("S", of.molar_entropy), ("G", of.molar_gibbs_free_energy), ("Cp", of.heatCapacityCp * mass),
            ("Cv", of.heatCapacityCv * mass), ("speed_of_sound", of.speedOfSound), ("joule_thomson_coefficient", of.jouleThomsonCoefficient),
            ("viscosity", of.viscosity), ("thermal_conductivity", of.thermalConductivity), ("excess_H", of.excessEnthalpy * mass),
        })
            Show($"{name}.{key}", value);
    }

    static void Streams()
    {
        var sheet = new Sheet(Ester, CO2);
        MaterialStream two = sheet.Feed("two", 318.2, 5e6, 0.2, 0.8), share = sheet.Feed("share", 300, 2e6, 0.5, 0.5);
        (share.SpecType, share.Phases[Vapor].Properties.molarfraction) = (StreamSpec.Pressure_and_VaporFraction, 0.4);
        MaterialStream boiling = sheet.Feed("boiling", 280, 1e5, 0, 1), idle = sheet.Feed("idle", 318.2, 5e6, 0.2, 0.8);
        (boiling.SpecType, boiling.Phases[Vapor].Properties.molarfraction) = (StreamSpec.Temperature_and_VaporFraction, 0.3);
        idle.SetMolarFlow(0);
        sheet.Feed("forced", 318.2, 5e6, 0.2, 0.8).ForcePhase = ForcedPhase.Liquid;
        var valve = sheet.Unit<Valve>(ObjectType.Valve, "boiling", "throttled");
        (valve.CalcMode, valve.OutletPressure) = (Valve.CalculationMode.OutletPressure, 2e6);
        sheet.Solve();
        ShowPhase("two.vapor", two.Phases[Vapor]);
        ShowPhase("two.liquid", two.Phases[Liquid]);
        Show("tension", two.Phases[0].Properties.surfaceTension, two.Phases[Liquid].Properties.surfaceTension);
        foreach (string tag in new[] { "two", "share", "boiling", "throttled", "forced" }) sheet.ShowStream(tag);
        Show("idle", idle.Phases[Vapor].Properties.molarfraction);
        Expect(!sheet.Messages.Any(text => text.StartsWith("propkg")), string.Join("\n", sheet.Messages));

        sheet.Package.Tag = "mine: eos=SRK; mixing=vdw1; kij=0.05";
        sheet.Feed("hot", 2500, 1e5, 0.5, 0.5);
        sheet.Solve();
        Show("options", two.Phases[Vapor].Properties.molarfraction);
        Expect(sheet.Messages.Any(text => text.StartsWith("propkg") && text.Contains("extrapolated")));

        var wet = new Sheet("Water", "N-hexane", CO2);
        MaterialStream three = wet.Feed("three", 298.15, 1e5, 0.5, 0.4, 0.1);
        wet.Solve();
        ShowPhase("three.light", three.Phases[Liquid]);
        ShowPhase("three.heavy", three.Phases[Liquid2]);
        wet.ShowStream("three");
        Show("by_volume", three.Phases[1].Compounds.Values.Select(compound => compound.VolumetricFraction).ToArray());
    }

    // As DWSIM's dynamic units ask for them, from estimates that are far off.
    static void Volumes()
    {
        var sheet = new Sheet(Ester, CO2);
        MaterialStream tank = sheet.Feed("tank", 300, 1e5, 0.2, 0.8);
        sheet.Solve();
        sheet.Package.CurrentMaterialStream = tank;
        double? mass = tank.Phases[0].Properties.molecularWeight;
        Show("flash_VT", sheet.Package.CalculateEquilibrium2(FlashCalculationType.VolumeTemperature, 2.5e-4, 318.2, 1e5).CalculatedPressure);
        Show("flash_VP", sheet.Package.CalculateEquilibrium2(FlashCalculationType.VolumePressure, 2.5e-4, 5e6, 100).CalculatedTemperature);
        Show("flash_VH", sheet.Package.CalculateEquilibrium2(FlashCalculationType.VolumeEnthalpy, 2.5e-4, -2e4 / mass.Value, 100).CalculatedPressure);
        Show("flash_VS", sheet.Package.CalculateEquilibrium2(FlashCalculationType.VolumeEntropy, 2.5e-4, -50 / mass.Value, 100).CalculatedPressure);
        Show("critical", sheet.Package.DW_CalculateCriticalPoints().Single()[1]);
        // The one Python of this process must serve DWSIM's scripts too.
        DWSIM.GlobalSettings.Settings.InitializePythonEnvironment();
    }

    static void Refusals()
    {
        Define("Unobtainium", "", 100);
        Define("Mistaken", "110-38-3", 150);
        foreach (var (compound, name, words) in new[]
        {
            ("Unobtainium", "propkg", "propkg compounds add"), ("Mistaken", "propkg", "150 g/mol"), (Ester, "propkg: eos=none such", "none such"),
        })
        {
            var sheet = new Sheet(CO2, compound);
            sheet.Package.Tag = name;
            MaterialStream stream = sheet.Feed("feed", 300, 1e5, 1, 1);
            string errors = sheet.Attempt();
            Expect(errors.Contains(words) && !stream.Calculated && sheet.SaveToXML() != null, errors);
        }
    }

    static void ShowSolid(Sheet sheet, string tag)
    {
        sheet.ShowStream(tag);
        var phases = sheet.Stream(tag).Phases;
        IPhaseProperties whole = phases[0].Properties, solid = phases[Solid].Properties;
        Show($"{tag}.molar_volume", whole.molecularWeight / 1000 / whole.density);
        Show($"{tag}.solid.flows", phases[Solid].Compounds.Values.Select(compound => compound.MolarFlow).ToArray());
        Show($"{tag}.solid.fraction", solid.molarfraction);
        Show($"{tag}.solid.molar_volume", solid.volumetric_flow / solid.molarflow);
        Show($"{tag}.solid.heat", solid.molar_enthalpy, solid.molar_entropy, solid.heatCapacityCp * solid.molecularWeight);
    }

    static void DryIce()
    {
        var sheet = new Sheet(CO2);
        sheet.Package.Tag = "propkg: solids=true";
        sheet.Feed("dense", 313.15, 200e5, 2);
        var valve = sheet.Unit<Valve>(ObjectType.Valve, "dense", "vented");
        (valve.CalcMode, valve.OutletPressure) = (Valve.CalculationMode.OutletPressure, 101325);
        sheet.Unit<Vessel>(ObjectType.Vessel, "vented", "gas,snow");
        sheet.Feed("block", 180, 50e5, 1);
        MaterialStream half = sheet.Feed("half", 200, 1e5, 1);
        (half.SpecType, half.Phases[Vapor].Properties.molarfraction) = (StreamSpec.Temperature_and_VaporFraction, 0.5);
        sheet.Solve();
        foreach (string tag in new[] { "vented", "snow", "block", "half" }) ShowSolid(sheet, tag);
        Expect(!sheet.Messages.Any(text => text.StartsWith("propkg")), string.Join("\n", sheet.Messages));
        half.Calculate(equilibrium: true, properties: false);
        Show("flashed_only", half.Phases[0].Properties.entropy * half.Phases[0].Properties.molecularWeight);
    }

    // Ice and dry ice are one phase.
    static void Frost()
    {
        var sheet = new Sheet("Nitrogen", CO2, "Water");
        sheet.Package.Tag = "propkg: solids=true";
        sheet.Feed("flue", 330, 1e5, 0.8, 0.15, 0.05);
        Heat(sheet, "flue", "frozen", 165);
        sheet.Solve();
        ShowSolid(sheet, "frozen");
        Show("cooler", 1000 * ((Heater)sheet.GetFlowsheetSimulationObject("to frozen")).DeltaQ);
        sheet.Package.FlashSettings[FlashSetting.ForceEquilibriumCalculationType] = "SVLE";
        sheet.Package.Tag = "propkg";
        string errors = sheet.Attempt();
        Expect(errors.Contains("solids=true"), errors);
    }

    static void Extraction(string file)
    {
        var sheet = new Sheet(Oil, CO2, Ester);
        sheet.Feed("feed", 310, 1e7, 0.1, 1.5, 0.1);
        sheet.Feed("recycle", 323, 1e7, 0, 3, 0);
        sheet.Unit<Mixer>(ObjectType.NodeIn, "feed,recycle", "mixed");
        Heat(sheet, "mixed", "warm", 323);
        sheet.Unit<Vessel>(ObjectType.Vessel, "warm", "loaded,raffinate");
        var valve = sheet.Unit<Valve>(ObjectType.Valve, "loaded", "expanded");
        (valve.CalcMode, valve.OutletPressure) = (Valve.CalculationMode.OutletPressure, 5e6);
        Heat(sheet, "expanded", "dried", 310);
        sheet.Unit<Vessel>(ObjectType.Vessel, "dried", "gas,extract");
        var splitter = sheet.Unit<Splitter>(ObjectType.NodeOut, "gas", "kept,purge");
        (splitter.Ratios[0], splitter.Ratios[1]) = (0.8, 0.2);
        var compressor = sheet.Unit<Compressor>(ObjectType.Compressor, "kept", "compressed");
        (compressor.CalcMode, compressor.POut, compressor.AdiabaticEfficiency) = (Compressor.CalculationMode.OutletPressure, 1e7, 75);
        var recycle = sheet.Unit<Recycle>(ObjectType.OT_Recycle, "compressed", "recycle");
        var within = recycle.ConvergenceParameters;
        (recycle.MaximumIterations, within.VazaoMassica, within.Temperatura) = (300, 1e-9, 1e-6);
        sheet.Solve();
        Expect(recycle.Converged);
        ShowLoop(sheet);
        sheet.SaveToXML().Save(file);
    }

    static void Heat(Sheet sheet, string inlet, string outlet, double T)
    {
        var heater = sheet.Unit<Heater>(ObjectType.Heater, inlet, outlet);
        (heater.CalcMode, heater.OutletTemperature) = (Heater.CalculationMode.OutletTemperature, T);
    }

    static void ShowLoop(Sheet sheet)
    {
        foreach (string tag in new[] { "mixed", "raffinate", "expanded", "extract", "purge", "recycle" }) sheet.ShowStream(tag);
        Show("heater", 1000 * ((Heater)sheet.GetFlowsheetSimulationObject("to warm")).DeltaQ);
        Show("compressor", 1000 * ((Compressor)sheet.GetFlowsheetSimulationObject("to compressed")).DeltaQ);
    }

    static Sheet Opened(string file)
    {
        var sheet = new Sheet();
        sheet.LoadFromXML(XDocument.Load(file));
        return sheet;
    }

    // The recycle starts afresh, so that no stored number can pass for a result.
    static void Reopen(string file)
    {
        Sheet sheet = Opened(file);
        sheet.Feed("recycle", 323, 1e7, 0, 3, 0);
        sheet.Solve();
        ShowLoop(sheet);
    }

    static void FailedStart(string file)
    {
        static string Stored(XDocument document) => document.Descendants("Propkg").Single().Value;
        Sheet sheet = Opened(file);
        string errors = sheet.Attempt();
        Expect(errors.Contains("PROPKG_PYTHON"), errors);
        Expect(Stored(sheet.SaveToXML()) == Stored(XDocument.Load(file)) && Stored(XDocument.Load(file)).Contains("my oil"));
    }

    static void Columns()
    {
        foreach (string solver in new[] { "Wang-Henke (Bubble Point)", "Napthali-Sandholm (Simultaneous Correction)" })
        {
            var sheet = new Sheet("N-pentane", "N-hexane", "N-heptane");
            var column = sheet.Add<DistillationColumn>(ObjectType.DistillationColumn, "column");
            column.SetNumberOfStages(8);
            column.ConnectFeed(sheet.Feed("feed", 330, 101325, 3, 4, 3), 4);
            column.ConnectDistillate(sheet.Stream("top"));
            column.ConnectBottoms(sheet.Stream("bottoms"));
            column.ConnectCondenserDuty(sheet.Add<EnergyStream>(ObjectType.EnergyStream, "condenser"));
            column.ConnectReboilerDuty(sheet.Add<EnergyStream>(ObjectType.EnergyStream, "reboiler"));
            column.SetCondenserSpec("Reflux Ratio", 2, "");
            column.SetReboilerSpec("Product Molar Flow Rate", 7, "mol/s");
            column.SetTopPressure(101325);
            (column.ColumnPressureDrop, column.SolvingMethodName, column.MaxIterations) = (0, solver, 500);
            // Wang-Henke stops when its squared step meets this, and then wants balances within ten times it: a finer one fails.
            column.InternalLoopTolerance = column.ExternalLoopTolerance = 1e-8;
            sheet.Solve();
            string prefix = solver.Split('-')[0] + ".";
            sheet.ShowStream("top", prefix);
            sheet.ShowStream("bottoms", prefix);
            Show(prefix + "duties", 1000 * column.CondenserDuty, -1000 * column.ReboilerDuty);
        }
    }
}
