// A .NET program over the C# classes. Its first argument names what to do.
using System;
using System.Diagnostics;
using System.Globalization;
using System.Linq;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Threading;
using Propkg;

static class DotnetHost
{
    const double T = 318.2, P = 5e6;
    const string Compounds = "CO2; ethyl decanoate";
    static readonly double[] Z = { 0.8, 0.2 }, X = { 0.5, 0.5 };

    static void Expect(bool condition, [CallerLineNumber] int line = 0) => Console.WriteLine($"{(condition ? "ok" : "FAILED")} line {line}");

    static void Throws<TError>(Func<object> call, string words = "", [CallerLineNumber] int line = 0)
    {
        try { Console.WriteLine($"FAILED line {line}: it gave {call()}"); }
        catch (Exception error)
        {
            bool expected = error.GetType() == typeof(TError) && error.Message.Contains(words);
            Console.WriteLine(expected ? $"ok line {line}" : $"FAILED line {line}: {error.GetType()}: {error.Message}");
        }
    }

    static void Show(string name, params double[] values) =>
        Console.WriteLine($"value {name} {string.Join(" ", values.Select(v => v.ToString("G17", CultureInfo.InvariantCulture)))}");

    static double Density(Package package, double temperature)
    {
        using (var stream = package.Flash(Z, Spec.T(temperature), Spec.P(P))) return stream["liquid.density"];
    }

    static void WholeSurface(Package package, string[] names)
    {
        var stream = package.Flash(Z, Spec.T(T), Spec.P(P));
        foreach (string name in names) Show(name, stream.Values(name));
        Expect(stream.Liquid.Density == stream["liquid.density"] && stream.SecondLiquid == null);
        Show("flash_PH", package.Flash(Z, Spec.P(P), Spec.H(-20000)).T);
        Show("flash_PS", package.Flash(Z, Spec.S(-50), Spec.P(P)).T);
        Show("flash_T_fraction", package.Flash(Z, Spec.T(T), Spec.VaporFraction(0.5)).P);
        Show("flash_by_mass", package.Flash(X, Spec.T(T), Spec.VaporFraction(0.1), byMass: true).P);
        Show("flash_T_density", package.Flash(Z, Spec.Density(300), Spec.T(T)).P);
        Show("flash_UV", package.Flash(Z, Spec.U(-21000), Spec.MolarVolume(2.5e-4)).P);
        Show("flash_PU", package.Flash(Z, Spec.P(P), Spec.U(-21000)).T);
        Show("flash_per_kg", package.Flash(package.MoleFractions(X), Spec.P(P), Spec.HMass(-200e3)).T);
        Show("mole_fractions", package.MoleFractions(X));
        var iir = new Package(Compounds, "reference_state=IIR");
        Show("reference_state", iir.Flash(Z, Spec.T(T), Spec.P(P)).HMass);
        Expect(iir.Zero.StartsWith("IIR") && stream.Liquid.KinematicViscosity == stream.Liquid.Viscosity / stream.Liquid.Density);
        Expect(stream.U == stream["U"] && stream.Liquid.G == stream["liquid.G"]);
        Show("liquids_only", package.Flash(Z, Spec.T(T), Spec.P(P), liquidsOnly: true).Liquid.ActivityCoefficients);
        Show("blends", new Package("R410A; air").Flash(X, Spec.T(220), Spec.P(P)).Liquid.Values("x"));
        Show("bubble_point", package.BubblePoint(X, Spec.T(T)).P);
        Show("dew_point", package.DewPoint(Z, Spec.P(2e6)).T);
        Show("critical_point", package.CriticalPoint(Z).P);
        Show("envelope", package.Envelope(Z).P);
        Show("phase", package.Phase(T, P, X, Root.Liquid).Values("dlnphi_dn"));
        Show("liquid_density", package.LiquidDensity(T, 2 * P, X));
        Show("thermal_pressure", package.ThermalPressureCoefficient(T, 2 * P, X));
        Show("liquid_viscosity", package.LiquidViscosity(T, 2 * P, X));
        Show("liquid_tension", package.SurfaceTension(T, X));
        Show("own_pure_values", package.SurfaceTension(280, X, new[] { 0.003, 0.03 }));
        Show("two_liquids", package.LiquidLiquidTension(280, P, X, new[] { 0.999, 0.001 }));
        Show("interface", package.InterfacialTension(T, P, X, new[] { 0.999, 0.001 }));
        Show("critical_temperatures", package.Constants("Tc"));
        var pressures = new[] { 2e6, 4e6, 6e6, -1 }.Select(Spec.P).ToArray();
        var many = package.Flash(pressures.Select(_ => Z).ToArray(), pressures.Select(_ => Spec.T(T)).ToArray(), pressures);
        Show("many", Enumerable.Range(0, 3).SelectMany(i => many[i].Liquid.X).ToArray());
        Throws<BadInputException>(() => many[3]);
        var reverse = Package.FromJson(package.ToJson()).Subset("ethyl decanoate", "CO2");
        Show("subset", reverse.Flash(new[] { 0.2, 0.8 }, Spec.T(T), Spec.P(P)).Liquid.X);
        Show("options", new Package(package.Compounds, "eos=SRK; mixing=vdw1; kij=0.05").BubblePoint(X, Spec.T(T)).P);
        var co2 = new Package("CO2", "solids=true");
        double dense = co2.Flash(new[] { 1.0 }, Spec.T(313.15), Spec.P(200e5)).H;
        var vented = co2.Flash(new[] { 1.0 }, Spec.P(101325), Spec.H(dense));
        foreach (string name in new[] { "T", "H", "S", "density" }) Show($"vented.{name}", vented[name]);
        foreach (string name in new[] { "fraction", "H", "S", "density" }) Show($"vented.solid.{name}", vented.Solids.Single()[name]);
        var explanation = package.Explain("liquid_density", T, P, X);
        Expect(explanation.Model != "" && explanation.Uncertainty > 0 && explanation.Uncertainty < 1);
        Expect(Package.Names.Contains("alkanes") && Package.Open("CO2 + LUBRICANTS").Compounds.Length > 2);
    }

    static void BadCalls(Package package)
    {
        Throws<UnknownCompoundException>(() => new Package("ethyl decanoat"), "ethyl decanoate");
        Throws<BadInputException>(() => new Package((string)null));
        foreach (var z in new[] { null, new double[0], new[] { 0.0, 0 }, new[] { 1, -1e-3 }, new[] { double.NaN, 1 } })
            Throws<BadInputException>(() => package.Flash(z, Spec.T(T), Spec.P(P)));
        Throws<BadInputException>(() => package.Flash(Z, Spec.T(T), Spec.T(T)));
        Throws<BadInputException>(() => package.Flash(Z, Spec.T(T), default(Spec)));
        Throws<BadInputException>(() => package.Flash(Z, Spec.T(T), Spec.U(0)), "give U with");
        Throws<NoSuchStateException>(() => package.BubblePoint(Z, Spec.T(900)));
        Throws<OutOfRangeException>(() => new Package(Compounds, "strict=true").LiquidDensity(300, 9e8, X));
        Throws<PropertyNotAvailableException>(() => new Package(
            "[{\"name\": \"own\", \"Tc\": 600, \"Pc\": 2e6, \"omega\": 0.5, \"molar_mass\": 0.15}]").Constants("Vc"));
        Engine.TakeWarning();
        Expect(package.LiquidDensity(300, 9e8, X) > 0 && Engine.TakeWarning() != null && Engine.TakeWarning() == null);
        Package.FromJson("{\"format_version\": 1, \"package\": {\"compounds\": [{\"key\": \"CURLTUGMZLYLDI-UHFFFAOYSA-N\"}]}}");
        Expect(Engine.TakeWarning().Contains("propkg 0.1.0") && Engine.TakeWarning() == null);
        var gas = package.Flash(new[] { 1.0, 0 }, Spec.T(T), Spec.P(1e5));
        Expect(gas.Liquid == null && gas.Vapor.Fraction == 1);
        var dryIce = new Package("CO2", "solids=true");
        var vented = dryIce.Flash(new[] { 1.0 }, Spec.P(101325), Spec.VaporFraction(0.75));
        Expect(gas.Solids.Length == 0 && Math.Abs(vented.Solids.Single().Fraction - 0.25) < 1e-12);
        Expect(dryIce.Phase(vented.T, vented.P, new[] { 1.0 }, Root.Solid).Density == vented.Solids[0].Density);
        Throws<NoSuchStateException>(() => gas["liquid.density"]);
        gas.Dispose();
        gas.Dispose();
        Throws<ObjectDisposedException>(() => gas.T);
    }

    static void ThreadsAndRounds()
    {
        var together = new Barrier(4);
        var found = new double[4];
        Package shared = null;
        var threads = Enumerable.Range(0, 4).Select(i => new Thread(() =>
        {
            together.SignalAndWait();
            Interlocked.CompareExchange(ref shared, new Package(Compounds), null);
            for (int call = 0; call < 500; call++) found[i] = Density(shared, T);
        })).ToList();
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
        Expect(found[0] > 0 && found.All(density => density == found[0]));
        for (int round = 0; round < 20; round++)
        {
            using (var package = new Package(Compounds)) Expect(Density(package, T) == found[0]);
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }
    }

    static long ResidentBytes() =>
        long.Parse(System.IO.File.ReadLines("/proc/self/statm").First().Split(' ')[1]) * Environment.SystemPageSize;

    static void Memory(Package package)
    {
        long before = 0;
        for (int i = -30000; i < 100000; i++)
        {
            if (i % 1000 == 0) GC.Collect(); // so that the managed heap does not grow to its own limit
            if (i == 0) before = ResidentBytes();
            Density(package, T + 1e-5 * i);
        }
        long growth = ResidentBytes() - before;
        Console.WriteLine($"note {growth / 1000} kB more memory after 100000 rounds");
        Expect(before > 0 && growth < 2400000); // a leak of one Python float a round would reach this
    }

    static void Timing(Package package)
    {
        double best = double.MaxValue;
        for (int round = 0; round < 50; round++)
        {
            var watch = Stopwatch.StartNew();
            for (int i = 0; i < 1000; i++)
                using (var stream = package.Flash(Z, Spec.T(T + 1e-3 * i), Spec.P(P)))
                    if (stream.VaporFraction <= 0) Expect(false);
            best = Math.Min(best, watch.Elapsed.TotalMilliseconds);
        }
        Console.WriteLine(FormattableString.Invariant($"time {best}"));
    }

    [DllImport("libc.so.6")] static extern IntPtr setlocale(int category, string name);

    [DllImport("libm.so.6")] static extern int feenableexcept(int traps);
    [DllImport("libm.so.6")] static extern int fedisableexcept(int traps);

    static void Traps(Package package)
    {
        const int InvalidZeroDivideOverflow = 13;
        Func<double> calculate = () => Density(package, T) + package.Envelope(new[] { 0.8, 0.2 }).P.Length;
        double masked = calculate(); // the runtime's own compiler does not bear traps
        feenableexcept(InvalidZeroDivideOverflow);
        double unmasked = calculate();
        Expect(fedisableexcept(InvalidZeroDivideOverflow) == InvalidZeroDivideOverflow && unmasked == masked);
    }

    static void Main(string[] arguments)
    {
        string mode = arguments[0];
        if (mode == "failed-start")
        {
            for (int again = 0; again < 2; again++) Throws<StartupException>(() => new Package(Compounds), arguments[1]);
            Console.WriteLine("end");
            return;
        }
        if (mode == "no-output") Console.SetOut(new System.IO.StreamWriter(arguments[1]) { AutoFlush = true });
        if (mode == "locale")
        {
            const int AllCategories = 6;
            var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
            commas.NumberFormat.NumberDecimalSeparator = ",";
            CultureInfo.DefaultThreadCurrentCulture = commas;
            Expect(setlocale(AllCategories, arguments[1]) != IntPtr.Zero);
        }
        if (mode == "chosen") Engine.Start(arguments[1]);
        if (mode == "threads") ThreadsAndRounds();
        using (var package = new Package(Compounds))
            if (mode == "memory") Memory(package);
            else if (mode == "timing") Timing(package);
            else
            {
                WholeSurface(package, arguments.Skip(2).ToArray());
                BadCalls(package);
                Traps(package);
            }
        Console.WriteLine("end");
    }
}
