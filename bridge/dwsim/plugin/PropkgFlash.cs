using DWSIM.Interfaces;
using DWSIM.Thermodynamics.PropertyPackages;
using DWSIM.Thermodynamics.PropertyPackages.Auxiliary.FlashAlgorithms;

namespace Propkg.Dwsim
{
    /// <summary>propkg's flashes in the place of DWSIM's. They need no estimates.</summary>
    public sealed class PropkgFlash : FlashAlgorithm
    {
        public override string Name => "propkg";
        public override string Description => "propkg's flash, for a vapour, two liquids and pure solids";
        public override bool MobileCompatible => false;
        public override DWSIM.Interfaces.Enums.FlashMethod AlgoType => DWSIM.Interfaces.Enums.FlashMethod.Universal;

        // Without it, a column would find its bubble points with a flash of DWSIM's.
        public override IFlashAlgorithm GetNewInstance() => new PropkgFlash { FlashSettings = FlashSettings };

        public override object Flash_PT(double[] z, double P, double T, PropertyPackage package, bool reuse = false, double[] K = null) =>
            ((PropkgPackage)package).Flash(z, "T", T, "P", P).AtTemperatureAndPressure();

        public override object Flash_PH(double[] z, double P, double H, double guess, PropertyPackage package, bool reuse = false, double[] K = null) =>
            AtPressure(package, z, P, "H", H);

        public override object Flash_PS(double[] z, double P, double S, double guess, PropertyPackage package, bool reuse = false, double[] K = null) =>
            AtPressure(package, z, P, "S", S);

        public override object Flash_PV(double[] z, double P, double V, double guess, PropertyPackage package, bool reuse = false, double[] K = null) =>
            AtPressure(package, z, P, "vapor_fraction", V);

        public override object Flash_TV(double[] z, double T, double V, double guess, PropertyPackage package, bool reuse = false, double[] K = null)
        {
            Split split = ((PropkgPackage)package).Flash(z, "T", T, "vapor_fraction", V);
            return split.With(split.P);
        }

        static object AtPressure(PropertyPackage package, double[] z, double P, string name, double value)
        {
            Split split = ((PropkgPackage)package).Flash(z, "P", P, name, value);
            return split.With(split.T);
        }
    }
}
