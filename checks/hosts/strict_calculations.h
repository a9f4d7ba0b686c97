/* The strict client's queries and calculations. */

static void queries(void *package) {
    VARIANT ids = {0}, masses = TEXTS(L"what the host left here"), cas = {0}, values = {0};
    LONG count;
    VARIANT_BOOL offered;
    EXPECT(GetNumCompounds(package, &count) == S_OK && count > 2); /* the package's, not the material's */
    EXPECT(GetCompoundList(package, &ids, NULL, NULL, NULL, &masses, &cas) == S_OK);
    EXPECT(length(ids, VT_BSTR) == count && length(masses, VT_R8) == count && !wcscmp(ITEM(BSTR, cas, 0), L"124-38-9"));
    EXPECT(GetCompoundConstant(package, TEXTS(L"chemicalFormula", L"criticalTemperature"), UNDEFINED, &values) == S_OK);
    EXPECT(length(values, VT_VARIANT) == 2 * count && !wcscmp(ITEM(VARIANT, values, 0).bstrVal, L"CO2"));
    EXPECT(fabs(ITEM(VARIANT, values, count).dblVal - 304.13) < 0.1);
    VARIANT two = TEXTS(L"CO2", L"ethyl acetate");
    EXPECT(GetCompoundConstant(package, TEXTS(L"liquidDensityAt25C"), two, &values) == S_OK);
    EXPECT(GetTDependentProperty(package, TEXTS(L"vaporPressure"), 350, two, &values) == CAPE(MISSING));
    EXPECT(length(values, VT_R8) == 2 && fabs(ITEM(double, values, 1) / 101325 - 1) < 0.05 && error_says(package, L"vaporPressure"));
    EXPECT(GetPDependentProperty(package, TEXTS(L"boilingPointTemperature"), 101325, TEXTS(L"ethyl acetate"), &values) == S_OK);
    EXPECT(fabs(ITEM(double, values, 0) - 350.2) < 1);
    EXPECT(GetNumPhases(package, &count) == S_OK && GetPhaseList(package, &ids, &masses, &cas) == S_OK);
    EXPECT(length(ids, VT_BSTR) == count && length(cas, VT_BSTR) == count && ITEM(BSTR, cas, 0) == NULL);
    EXPECT(GetPhaseInfo(package, B(L"liquid2"), B(L"StateOfAggregation"), &values) == S_OK && !wcscmp(values.bstrVal, L"Liquid"));
    EXPECT(GetUniversalConstant(package, B(L"molarGasConstant"), &values) == S_OK && values.vt == VT_R8);
    EXPECT(CheckSinglePhasePropSpec(package, B(L"DENSITY"), B(L"LIQUID"), &offered) == S_OK && offered == VARIANT_TRUE);
    EXPECT(CheckSinglePhasePropSpec(package, B(L"colour"), B(L"Liquid"), &offered) == S_OK && offered == VARIANT_FALSE);
    EXPECT(CheckTwoPhasePropSpec(package, B(L"surfaceTension"), TEXTS(L"Liquid", L"Vapor"), &offered) == S_OK && offered);
    EXPECT(CheckEquilibriumSpec(package, at_P, at_T, B(L"Unspecified"), &offered) == S_OK && offered);
    EXPECT(CheckEquilibriumSpec(package, at_P, at_P, B(L"Unspecified"), &offered) == S_OK && !offered);
}

static void properties(void *package, struct material *material) {
    VARIANT names, both = TEXTS(L"Vapor", L"Liquid");
    EXPECT(flash(package, material, T) == S_OK);
    show("x", material, L"fraction", L"Liquid");
    show("phaseFraction", material, L"phaseFraction", L"Vapor");
    EXPECT(material->entry_count == 3 + 2 * 4); /* and nothing else */
    EXPECT(GetSinglePhasePropList(package, &names) == S_OK && CalcSinglePhaseProp(package, names, B(L"Liquid")) == S_OK);
    for (int i = 0; i < length(names, VT_BSTR); i++) {
        char label[100];
        snprintf(label, sizeof label, "%ls", ITEM(BSTR, names, i));
        show(label, material, ITEM(BSTR, names, i), L"Liquid");
    }
    EXPECT(GetTwoPhasePropList(package, &names) == S_OK && CalcTwoPhaseProp(package, names, both) == S_OK);
    show("surfaceTension", material, L"surfaceTension", L"Both");
    double x = stored(material, L"fraction", L"Liquid", L"Mole", 1), y = stored(material, L"fraction", L"Vapor", L"Mole", 1);
    EXPECT(fabs(stored(material, L"kvalue", L"Both", NULL, 1) * x / y - 1) < 1e-8);

    VARIANT ln_phi = {0}, by_T = {.vt = VT_I4, .lVal = 7}, by_n = {0};
    VARIANT moles = numbers((double[]){3 * stored(material, L"fraction", L"Liquid", L"Mole", 0), 3 * x}, 2);
    EXPECT(CalcAndGetLnPhi(package, B(L"Liquid"), T, P, moles, 1 + 8, &ln_phi, &by_T, NULL, &by_n) == S_OK);
    EXPECT(length(ln_phi, VT_R8) == 2 && length(by_n, VT_R8) == 4 && by_T.vt == VT_I4 && by_T.lVal == 7);
    EXPECT(fabs(ITEM(double, ln_phi, 0) - stored(material, L"logFugacityCoefficient", L"Liquid", NULL, 0)) < 1e-12);
    EXPECT(fabs(ITEM(double, by_n, 1) - stored(material, L"logFugacityCoefficient.Dmoles", L"Liquid", NULL, 1)) < 1e-12);

    /* A host that cannot store the private property can go on with the others. */
    material->refused = L"thermalPressureCoefficient";
    EXPECT(FAILED(CalcSinglePhaseProp(package, TEXTS(material->refused), B(L"Liquid"))) && error_says(package, material->refused));
    EXPECT(CalcSinglePhaseProp(package, TEXTS(L"volume.Dpressure"), B(L"Liquid")) == S_OK);
    material->refused = NULL;

    int logged = material->messages;
    put(material, L"pressure", L"Liquid", NULL, 1, (double[]){9e8});
    EXPECT(CalcSinglePhaseProp(package, TEXTS(L"density"), B(L"Liquid")) == S_OK && material->messages == logged + 1);
}

static void flashes(void *package, struct material *material) {
    reset(material, NAN);
    put(material, L"entropy", L"Overall", L"Mole", 1, &S);
    EXPECT(CalcEquilibrium(package, TEXTS(L"entropy", L"", L"Overall"), at_P, B(L"Unspecified")) == S_OK);
    show("PS.T", material, L"temperature", L"Overall");
    double by_mole = stored(material, L"temperature", L"Overall", NULL, 0), masses[2], total;

    VARIANT weights;
    GetCompoundConstant(package, TEXTS(L"molecularWeight"), texts(material->ids), &weights);
    for (int i = 0; i < 2; i++) masses[i] = ITEM(VARIANT, weights, i).dblVal / 1000;
    total = 0.2 * masses[0] + 0.8 * masses[1];
    reset(material, NAN);
    put(material, L"entropy", L"Overall", L"Mass", 1, (double[]){S / total});
    EXPECT(CalcEquilibrium(package, at_P, TEXTS(L"entropy", L"Mass", L"Overall"), NULL) == S_OK);
    EXPECT(fabs(stored(material, L"temperature", L"Overall", NULL, 0) - by_mole) < 1e-7);

    reset(material, T); /* a tank, on both bases */
    put(material, L"volume", L"Overall", L"Mole", 1, &MOLAR_VOLUME);
    EXPECT(CalcEquilibrium(package, at_T, TEXTS(L"volume", L"", L"Overall"), NULL) == S_OK);
    show("TV.P", material, L"pressure", L"Overall");
    reset(material, NAN);
    put(material, L"internalEnergy", L"Overall", L"Mole", 1, &U);
    put(material, L"density", L"Overall", L"Mass", 1, &DENSITY);
    EXPECT(CalcEquilibrium(package, TEXTS(L"internalEnergy", L"Mole", L"Overall"), TEXTS(L"density", L"Mass", L"Overall"), NULL) == S_OK);
    show("UD.P", material, L"pressure", L"Overall");
    double tank_T = stored(material, L"temperature", L"Overall", NULL, 0);
    reset(material, NAN);
    put(material, L"internalEnergy", L"Overall", L"Mass", 1, (double[]){U / total});
    put(material, L"density", L"Overall", L"Mole", 1, (double[]){DENSITY / total});
    EXPECT(CalcEquilibrium(package, TEXTS(L"density", L"Mole", L"Overall"), TEXTS(L"internalEnergy", L"Mass", L"Overall"), NULL) == S_OK);
    EXPECT(fabs(stored(material, L"temperature", L"Overall", NULL, 0) - tank_T) < 1e-7);
    EXPECT(CalcEquilibrium(package, at_T, TEXTS(L"internalEnergy", L"Mass", L"Overall"), NULL) == CAPE(LIMITED));

    reset(material, T);
    put(material, L"phaseFraction", L"Liquid", L"Mass", 1, (double[]){0.7});
    EXPECT(CalcEquilibrium(package, at_T, TEXTS(L"phaseFraction", L"Mass", L"Liquid"), B(L"Normal")) == S_OK);
    double liquid = 0;
    for (int i = 0; i < 2; i++) liquid += stored(material, L"fraction", L"Liquid", L"Mole", i) * masses[i];
    EXPECT(fabs(stored(material, L"phaseFraction", L"Liquid", L"Mole", 0) * liquid / total - 0.7) < 1e-9);

    reset(material, T); /* a bubble point lists its vapour, with fraction 0 */
    put(material, L"phaseFraction", L"Vapor", L"Mole", 1, (double[]){0});
    EXPECT(CalcEquilibrium(package, at_T, TEXTS(L"phaseFraction", L"Mole", L"Vapor"), NULL) == S_OK);
    EXPECT(is_present(material, L"Vapor") && stored(material, L"phaseFraction", L"Vapor", L"Mole", 0) == 0);

    reset(material, T); /* a solver's slightly negative fraction; and then an absent phase */
    put(material, L"fraction", L"Overall", L"Mole", 2, (double[]){-1e-9, 1});
    EXPECT(CalcEquilibrium(package, at_T, at_P, NULL) == S_OK && !is_present(material, L"Liquid"));
    EXPECT(FAILED(CalcSinglePhaseProp(package, TEXTS(L"density"), B(L"Liquid"))) && error_says(package, L"GetTPFraction"));
}

/* Dense CO2 is throttled to the air, in a package with solids. */
static void dry_ice(void) {
    struct material *material = material_new();
    IDispatch *package = create_package(L"dry ice");
    VARIANT labels = {0}, states = {0};
    material->ids[0] = L"CO2", material->ids[1] = NULL;
    EXPECT(SetMaterial(package, (IDispatch *)material) == S_OK && GetPhaseList(package, &labels, &states, NULL) == S_OK);
    EXPECT(length(labels, VT_BSTR) == 4 && !wcscmp(ITEM(BSTR, labels, 3), L"Solid") && !wcscmp(ITEM(BSTR, states, 3), L"Solid"));
    reset(material, 313.15);
    put(material, L"fraction", L"Overall", L"Mole", 1, (double[]){1});
    put(material, L"pressure", L"Overall", NULL, 1, (double[]){200e5});
    EXPECT(CalcEquilibrium(package, at_T, at_P, NULL) == S_OK);
    EXPECT(CalcSinglePhaseProp(package, TEXTS(L"enthalpy"), B(material->phases[0])) == S_OK);
    put(material, L"enthalpy", L"Overall", L"Mole", 1, (double[]){stored(material, L"enthalpy", material->phases[0], L"Mole", 0)});
    put(material, L"pressure", L"Overall", NULL, 1, (double[]){101325});
    memcpy(material->phases, (const wchar_t *[4]){L"Vapor", L"Liquid", L"Solid"}, sizeof material->phases);
    EXPECT(CalcEquilibrium(package, at_P, TEXTS(L"enthalpy", L"Mole", L"Overall"), NULL) == S_OK && !is_present(material, L"Liquid"));
    EXPECT(CalcSinglePhaseProp(package, TEXTS(L"enthalpy", L"entropy", L"volume"), B(L"Solid")) == S_OK);
    show("vented.T", material, L"temperature", L"Overall");
    show("vented.phaseFraction", material, L"phaseFraction", L"Solid");
    show("vented.enthalpy", material, L"enthalpy", L"Solid");
    show("vented.entropy", material, L"entropy", L"Solid");
    show("vented.volume", material, L"volume", L"Solid");
    EXPECT(CalcSinglePhaseProp(package, TEXTS(L"viscosity"), B(L"Solid")) == CAPE(LIMITED) && error_says(package, L"viscosity"));
    EXPECT(IDispatch_Release(package) == 0 && material->references == 1 && material->violations == 0);
}

static void bad_calls(void *package, struct material *material) {
    VARIANT result = {0}, number = {.vt = VT_R8, .dblVal = 1}, x = numbers((double[]){0.5, 0.5}, 2);
    BSTR liquid = B(L"Liquid"), text;
    LONG code;
    IErrorInfo *info;
    IUnknown *error;
    EXPECT(flash(package, material, T) == S_OK);
    EXPECT(CalcSinglePhaseProp(package, TEXTS(L"density", L"colour"), liquid) == CAPE(LIMITED));
    EXPECT(!find(material, L"density", L"Liquid", L"Mole", 0)); /* if one fails, none is written */
    EXPECT(GetErrorInfo(0, &info) == S_OK && IErrorInfo_GetDescription(info, &text) == S_OK && wcsstr(text, L"colour"));
    EXPECT(get_code(package, &code) == S_OK && code == CAPE(LIMITED) && get_name(package, &text) == S_OK);
    EXPECT(!wcscmp(text, L"ECapeLimitedImpl") && get_operation(package, &text) == S_OK && !wcscmp(text, L"CalcSinglePhaseProp"));
    EXPECT(IUnknown_QueryInterface((IUnknown *)package, &IID_ECapeLimitedImpl, (void **)&error) == S_OK && IUnknown_Release(error));
    EXPECT(CalcSinglePhaseProp(package, TEXTS(L"density"), B(L"Solid")) == CAPE(INVALID));
    EXPECT(CalcSinglePhaseProp(package, TEXTS(L"density"), NULL) == CAPE(INVALID));
    EXPECT(CalcSinglePhaseProp(package, number, liquid) == CAPE(INVALID));
    EXPECT(CalcSinglePhaseProp(package, (VARIANT){.vt = VT_ARRAY | VT_BSTR}, liquid) == S_OK);
    SAFEARRAYBOUND square[] = {{2, 0}, {2, 0}};
    EXPECT(CalcSinglePhaseProp(package, (VARIANT){.vt = VT_ARRAY | VT_BSTR, .parray = SafeArrayCreate(VT_BSTR, 2, square)}, liquid) == CAPE(INVALID));
    EXPECT(CalcEquilibrium(package, UNDEFINED, at_P, NULL) == CAPE(INVALID));
    EXPECT(CalcAndGetLnPhi(package, liquid, NAN, P, x, 1, &result, NULL, NULL, NULL) == CAPE(INVALID));
    EXPECT(CalcAndGetLnPhi(package, liquid, T, P, numbers((double[]){1}, 1), 1, &result, NULL, NULL, NULL) == CAPE(INVALID));
    EXPECT(CalcAndGetLnPhi(package, liquid, T, P, numbers((double[]){0, 0}, 2), 1, &result, NULL, NULL, NULL) == CAPE(INVALID));
    EXPECT(result.vt == VT_EMPTY && CalcAndGetLnPhi(package, liquid, T, P, x, 15, NULL, NULL, NULL, NULL) == S_OK);
    EXPECT(GetNumCompounds(package, NULL) == E_POINTER && GetSinglePhasePropList(package, NULL) == E_POINTER);
    EXPECT(flash(package, material, -5) == CAPE(INVALID));
    reset(material, 900);
    put(material, L"phaseFraction", L"Vapor", L"Mole", 1, (double[]){0.5});
    EXPECT(CalcEquilibrium(package, at_T, TEXTS(L"phaseFraction", L"Mole", L"Vapor"), NULL) == CAPE(SOLVING));

    /* As Visual Basic passes it: a reference to an array of variants that starts at 1. */
    VARIANT basic = {.vt = VT_ARRAY | VT_VARIANT, .parray = SafeArrayCreateVector(VT_VARIANT, 1, 2)};
    ITEM(VARIANT, basic, 0) = number, ITEM(VARIANT, basic, 1) = (VARIANT){.vt = VT_I2, .iVal = 1};
    EXPECT(CalcAndGetLnPhi(package, liquid, T, P, (VARIANT){.vt = VT_BYREF | VT_VARIANT, .pvarVal = &basic}, 1, &result, NULL, NULL, NULL) == S_OK);
    EXPECT(length(result, VT_R8) == 2 && length(x, VT_R8) == 2 && ITEM(double, x, 1) == 0.5);
}
