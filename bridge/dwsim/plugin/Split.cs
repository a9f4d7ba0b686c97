using System.Collections.Generic;
using System.Linq;
using DWSIM.Interfaces;
using DWSIM.Thermodynamics.PropertyPackages.Auxiliary.FlashAlgorithms;

namespace Propkg.Dwsim
{
    /// <summary>The result of a flash, and the three forms in which DWSIM takes it.</summary>
    internal sealed class Split
    {
        const int Iterations = 1;
        internal readonly double T, P;
        readonly double H, S, vapor, light, heavy, solid;
        readonly double[] z, y, x, heavyX, solidX, K;

        /// <param name="row">As `Fluid.flash` gives it.</param>
        internal Split(double[] z, double[] row)
        {
            int next = 0;
            double One() => row[next++];
            double[] Each() => row[next..(next += z.Length)];
            this.z = z;
            (T, P, H, S) = (One(), One(), One(), One());
            (vapor, y, light, x, heavy, heavyX) = (One(), Each(), One(), Each(), One(), Each());
            (solid, solidX, K) = (One(), Each(), Each());
        }

        internal object[] AtTemperatureAndPressure() =>
            new object[] { light, vapor, x, y, Iterations, heavy, heavyX, solid, solidX, K };

        /// <param name="found">The temperature or the pressure, whichever was not given.</param>
        internal object[] With(double found) =>
            new object[] { light, vapor, x, y, found, Iterations, K, heavy, heavyX, solid, solidX };

        internal FlashCalculationResult AsResult(List<ICompoundConstantProperties> compounds) => new(compounds)
        {
            FlashAlgorithmType = typeof(PropkgFlash).ToString(),
            IterationsTaken = Iterations,
            CalculatedTemperature = T,
            CalculatedPressure = P,
            CalculatedEnthalpy = H,
            CalculatedEntropy = S,
            Kvalues = K.ToList(),
            MixtureMoleAmounts = z.ToList(),
            VaporPhaseMoleAmounts = y.Select(share => vapor * share).ToList(),
            LiquidPhase1MoleAmounts = x.Select(share => light * share).ToList(),
            LiquidPhase2MoleAmounts = heavyX.Select(share => heavy * share).ToList(),
            SolidPhaseMoleAmounts = solidX.Select(share => solid * share).ToList(),
        };
    }
}
