/* A CAPE-OPEN host with no Python of its own, which holds the package to the letter of the standard.
 * cape_open.h is generated from CO-LaN's type library, not from propkg's table. */
#define COBJMACROS
#include <windows.h>
#include <float.h>
#include <locale.h>
#include <ocidl.h>
#include <psapi.h>
#include <xmmintrin.h>

#include "cape_open.h"
#include "report.h"
#include "strict_material.h"

enum { UNKNOWN = 0x01, INVALID = 0x06, NO_IMPL = 0x09, LIMITED = 0x0A, NOT_STARTED = 0x0F, SOLVING = 0x10,
       ORDER = 0x11, PERSISTENCE = 0x13, MISSING = 0x20 };
#define CAPE(code) ((HRESULT)(0x80040500 + code))
#define B(text) SysAllocString(text)

static VARIANT at_T, at_P;
static const VARIANT UNDEFINED;

static IUnknown *create_manager(void) {
    CLSID clsid;
    IUnknown *manager = NULL;
    if (FAILED(CLSIDFromProgID(L"propkg.PropertyPackageManager", &clsid)) ||
        FAILED(CoCreateInstance(&clsid, NULL, CLSCTX_INPROC_SERVER, &IID_IUnknown, (void **)&manager)))
        exit(puts("FAILED to create the manager"));
    return manager;
}

static IDispatch *create_package(const wchar_t *name) {
    IUnknown *manager = create_manager();
    IDispatch *package = NULL;
    EXPECT(GetPropertyPackage(manager, B(name), &package) == S_OK && IUnknown_Release(manager) == 0);
    return package;
}

static int error_says(void *object, const wchar_t *words) {
    BSTR description = NULL;
    int found = get_description(object, &description) == S_OK && description && wcsstr(description, words);
    if (!found) printf("the error is: %ls\n", description ? description : L"none");
    SysFreeString(description);
    return found;
}

static double stored(struct material *material, const wchar_t *name, const wchar_t *phase, const wchar_t *basis, int index) {
    struct entry *entry = find(material, name, phase, basis, 0);
    return entry && index < entry->count ? entry->values[index] : -1e300;
}

static void show(const char *label, struct material *material, const wchar_t *name, const wchar_t *phase) {
    struct entry *entry = find(material, name, phase, NULL, 0);
    if (!entry) entry = find(material, name, phase, L"Mole", 0);
    if (entry) print_values(label, entry->values, entry->count);
}

static HRESULT flash(void *package, struct material *material, double temperature) {
    reset(material, temperature);
    return CalcEquilibrium(package, at_T, at_P, NULL);
}

#include "strict_calculations.h"
#include "strict_life_cycle.h"

static DWORD WINAPI rounds(void *found) {
    CoInitializeEx(NULL, COINIT_MULTITHREADED);
    for (int round = 0; round < 10; round++) {
        struct material *material = material_new();
        IDispatch *package = create_package(L"CO2 + esters");
        EXPECT(SetMaterial(package, (IDispatch *)material) == S_OK && flash(package, material, T) == S_OK);
        *(double *)found = stored(material, L"fraction", L"Liquid", L"Mole", 0);
        EXPECT(IDispatch_Release(package) == 0 && material->references == 1);
        CoFreeUnusedLibrariesEx(0, 0);
    }
    CoUninitialize();
    return 0;
}

static void two_threads_start_together(void) {
    double found[2] = {0};
    HANDLE threads[2];
    for (int i = 0; i < 2; i++) threads[i] = CreateThread(NULL, 0, rounds, &found[i], 0, NULL);
    WaitForMultipleObjects(2, threads, TRUE, INFINITE);
    EXPECT(found[0] > 0 && found[0] == found[1]);
}

static DWORD WINAPI flash_and_release(void *package) {
    CoInitializeEx(NULL, COINIT_MULTITHREADED);
    EXPECT(CalcEquilibrium(package, at_T, at_P, NULL) == S_OK && IUnknown_Release((IUnknown *)package) == 0);
    CoUninitialize();
    return 0;
}

/* The material is set in its own apartment and used from another. COM carries those calls by the type library. */
static void another_apartment(const char *type_library) {
    wchar_t path[1000];
    ITypeLib *library;
    TLIBATTR *about;
    DWORD ended;
    MultiByteToWideChar(CP_ACP, 0, type_library, -1, path, 1000);
    if (FAILED(LoadTypeLibEx(path, REGKIND_REGISTER, &library))) exit(puts("FAILED to register the type library"));
    struct material *material = material_new();
    IDispatch *package = create_package(L"CO2 + esters");
    EXPECT(SetMaterial(package, (IDispatch *)material) == S_OK);
    HANDLE thread = CreateThread(NULL, 0, flash_and_release, package, 0, NULL);
    EXPECT(CoWaitForMultipleHandles(0, 100000, 1, &thread, &ended) == S_OK);
    EXPECT(stored(material, L"fraction", L"Liquid", L"Mole", 0) > 0);
    EXPECT(material->violations == 0 && material->references == 1);
    ITypeLib_GetLibAttr(library, &about);
    UnRegisterTypeLib(&about->guid, about->wMajorVerNum, about->wMinorVerNum, about->lcid, SYS_WIN64);
}

static long long resident_bytes(void) {
    PROCESS_MEMORY_COUNTERS counters = {.cb = sizeof counters};
    GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
    return counters.WorkingSetSize;
}

static void memory(void *package, struct material *material) {
    VARIANT density = TEXTS(L"density"), unknown = TEXTS(L"colour"), list = {0};
    BSTR liquid = B(L"Liquid");
    long long before = 0;
    int failures = 0;
    for (int i = -CALLS / 10; i < CALLS; i++) {
        if (i == 0) before = resident_bytes();
        failures += SetMaterial(package, (IDispatch *)material) || flash(package, material, T + 1e-5 * i);
        failures += CalcSinglePhaseProp(package, density, liquid) || !CalcSinglePhaseProp(package, unknown, liquid);
        failures += GetPhaseList(package, &list, NULL, NULL) != S_OK;
    }
    EXPECT(failures == 0 && before > 0);
    report_growth(resident_bytes() - before);
    memset(VirtualAlloc(NULL, 4 * ALLOWED_GROWTH, MEM_COMMIT, PAGE_READWRITE), 1, 4 * ALLOWED_GROWTH);
    EXPECT(resident_bytes() - before > ALLOWED_GROWTH); /* Wine's meter would have seen a leak */
}

static void timing(void *package, struct material *material) {
    double best = INFINITY;
    material->package = NULL;
    for (int round = 0; round < 30; round++) {
        LARGE_INTEGER start, stop, frequency;
        QueryPerformanceCounter(&start);
        for (int i = 0; i < 1000; i++)
            if (flash(package, material, T + 1e-3 * i)) EXPECT(0);
        QueryPerformanceCounter(&stop);
        QueryPerformanceFrequency(&frequency);
        best = fmin(best, 1e3 * (stop.QuadPart - start.QuadPart) / frequency.QuadPart);
    }
    printf("time %g\n", best);
}

static void failed_start(void) {
    IUnknown *manager = create_manager();
    VARIANT names;
    for (int again = 0; again < 2; again++) {
        EXPECT(GetPropertyPackageList(manager, &names) == CAPE(NOT_STARTED) && names.vt == VT_EMPTY);
        EXPECT(error_says(manager, L"PROPKG_PYTHON"));
    }
    EXPECT(IUnknown_Release(manager) == 0);
}

int main(int count, char **arguments) {
    const char *mode = count > 1 ? arguments[1] : "";
    const int hostile = !strcmp(mode, "hostile");
    const unsigned traps = _MM_MASK_INVALID | _MM_MASK_DIV_ZERO | _MM_MASK_OVERFLOW;
    setvbuf(stdout, NULL, _IONBF, 0);
    at_T = TEXTS(L"temperature", L"", L"Overall"), at_P = TEXTS(L"PRESSURE", L"", L"overall", L"");
    if (hostile) {
        EXPECT(setlocale(LC_ALL, arguments[2]) && *localeconv()->decimal_point == ',');
        /* Python's C runtime is the universal one, which has a locale of its own. */
        char *(*set_universal_locale)(int, const char *) = (void *)GetProcAddress(LoadLibraryA("ucrtbase"), "setlocale");
        EXPECT(set_universal_locale(LC_ALL, arguments[2]));
        for (int i = 0; i < 3; i++) SetStdHandle(STD_INPUT_HANDLE - i, NULL);
        _mm_setcsr(_mm_getcsr() & ~traps);
    }
    if (!strcmp(mode, "threads")) two_threads_start_together();
    CoInitializeEx(NULL, COINIT_APARTMENTTHREADED);
    if (!strcmp(mode, "failed-start")) return failed_start(), puts("end") < 0;
    if (!strcmp(mode, "apartments")) return another_apartment(arguments[2]), puts("end") < 0;

    struct material *material = material_new();
    IDispatch *package = create_package(L"co2 + ESTERS");
    calls_out_of_order(package, material);
    if (!strcmp(mode, "memory")) {
        memory(package, material);
    } else if (!strcmp(mode, "timing")) {
        timing(package, material);
    } else {
        queries(package);
        properties(package, material);
        flashes(package, material);
        dry_ice();
        bad_calls(package, material);
        late_binding(package);
        edit_save_and_load(package, material);
    }
    end_of_life(package, material);
    if (hostile) EXPECT((_mm_getcsr() & traps) == 0);
    return puts("end") < 0;
}
