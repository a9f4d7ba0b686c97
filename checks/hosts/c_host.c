/* A C program with no Python of its own, linked to the library. Its first argument names what to do. */
#define _GNU_SOURCE
#include <fenv.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

#include "propkg.h"
#include "report.h"

static const double z[] = {0.8, 0.2}, x[] = {0.5, 0.5};
static propkg_handle package, result;
static double values[4000];
static char text[200000];

static int error_says(const char *words) {
    char message[2000];
    return propkg_last_error(message, sizeof message) > 0 && strstr(message, words);
}

static void require(propkg_status status) {
    if (status == PROPKG_OK) return;
    propkg_last_error(text, sizeof text);
    printf("FAILED with status %d: %s\n", status, text);
}

static propkg_status flash(const double *amounts, double temperature, double pressure) {
    return propkg_flash(package, amounts, 2, PROPKG_T, temperature, PROPKG_P, pressure, 0, &result);
}

static void show(const char *label, propkg_handle handle, const char *name) {
    int32_t count = 0;
    require(propkg_get(handle, name, values, 4000, &count));
    print_values(label, values, count);
}

static void show_result(const char *label, propkg_status status, const char *name) {
    require(status);
    show(label, result, name);
    require(propkg_release(result));
}

static void show_number(const char *label, propkg_status status) {
    require(status);
    print_values(label, values, 1);
}

static void whole_surface(char **names) {
    require(flash(z, T, P));
    for (; *names; names++) show(*names, result, *names);
    show_result("flash_PH", propkg_flash(package, z, 2, PROPKG_P, P, PROPKG_H, H, 0, &result), "T");
    show_result("flash_PS", propkg_flash(package, z, 2, PROPKG_S, S, PROPKG_P, P, 0, &result), "T");
    show_result("flash_T_fraction", propkg_flash(package, z, 2, PROPKG_T, T, PROPKG_VAPOR_FRACTION, 0.5, 0, &result), "P");
    show_result("flash_by_mass",
                propkg_flash(package, x, 2, PROPKG_T, T, PROPKG_VAPOR_FRACTION, 0.1, PROPKG_MASS_BASIS, &result), "P");
    show_result("flash_T_density", propkg_flash(package, z, 2, PROPKG_DENSITY, DENSITY, PROPKG_T, T, 0, &result), "P");
    show_result("flash_UV", propkg_flash(package, z, 2, PROPKG_U, U, PROPKG_MOLAR_VOLUME, MOLAR_VOLUME, 0, &result), "P");
    show_result("flash_PU", propkg_flash(package, z, 2, PROPKG_P, P, PROPKG_U, U, 0, &result), "T");
    show_result("liquids_only", propkg_flash(package, z, 2, PROPKG_T, T, PROPKG_P, P, PROPKG_LIQUIDS_ONLY, &result), "liquid.activity_coefficients");
    show_result("flash_per_kg", propkg_flash(package, x, 2, PROPKG_P, P, PROPKG_H_MASS, -200e3, PROPKG_Z_MASS, &result), "T");
    require(propkg_mole_fractions(package, x, 2, values));
    print_values("mole_fractions", values, 2);
    propkg_handle iir;
    require(propkg_create("CO2; ethyl decanoate", "reference_state=IIR", &iir));
    show_result("reference_state", propkg_flash(iir, z, 2, PROPKG_T, T, PROPKG_P, P, 0, &result), "H_mass");
    propkg_handle blends;
    require(propkg_create("R410A; air", NULL, &blends));
    show_result("blends", propkg_flash(blends, x, 2, PROPKG_T, 220, PROPKG_P, P, 0, &result), "liquid.x");
    show_result("bubble_point", propkg_bubble_point(package, x, 2, PROPKG_T, T, &result), "P");
    show_result("dew_point", propkg_dew_point(package, z, 2, PROPKG_P, 2e6, &result), "T");
    show_result("critical_point", propkg_critical_point(package, z, 2, &result), "P");
    show_result("envelope", propkg_envelope(package, z, 2, &result), "P");
    show_result("phase", propkg_phase(package, T, P, x, 2, PROPKG_LIQUID, &result), "dlnphi_dn");
    show_number("one_call", propkg_value("liquid.density", "CO2=0.8; ethyl decanoate=0.2", "T", T, "P [MPa]", P / 1e6, NULL, values));
    show_number("liquid_density", propkg_liquid_property(package, "liquid_density", T, 2 * P, x, 2, values));
    show_number("thermal_pressure", propkg_liquid_property(package, "thermal_pressure_coefficient", T, 2 * P, x, 2, values));
    show_number("liquid_viscosity", propkg_liquid_property(package, "liquid_viscosity", T, 2 * P, x, 2, values));
    show_number("liquid_tension", propkg_surface_tension(package, T, x, 2, NULL, values));
    show_number("own_pure_values", propkg_surface_tension(package, 280, x, 2, (double[]){0.003, 0.03}, values));
    show_number("two_liquids", propkg_liquid_liquid_tension(package, 280, P, x, (double[]){0.999, 0.001}, 2, values));
    show_number("interface", propkg_interfacial_tension(package, T, P, x, (double[]){0.999, 0.001}, 2, values));
    show("critical_temperatures", package, "Tc");

    /* The fourth state is impossible, and the fifth has no liquid. */
    const double amounts[] = {0.8, 0.2, 0.8, 0.2, 0.8, 0.2, 0.8, 0.2, 1, 0}, temperatures[] = {T, T, T, -1, T};
    const double pressures[] = {2e6, 4e6, 6e6, P, 1e5};
    int32_t statuses[5];
    require(propkg_flash_many(package, 5, amounts, 2, PROPKG_T, temperatures, PROPKG_P, pressures, 0, &result));
    require(propkg_get_many(result, "liquid.x", values, 10, statuses, 5));
    print_values("many", values, 6);
    EXPECT(statuses[2] == PROPKG_OK && statuses[3] == PROPKG_BAD_INPUT && statuses[4] == PROPKG_NO_SUCH_STATE);
    EXPECT(values[6] == 0 && values[9] == 0);

    propkg_handle other, copy;
    require(propkg_to_json(package, text, sizeof text, NULL));
    require(propkg_from_json(text, &copy));
    require(propkg_subset(copy, "ethyl decanoate; CO2", &other));
    show_result("subset", propkg_flash(other, (double[]){0.2, 0.8}, 2, PROPKG_T, T, PROPKG_P, P, 0, &result), "liquid.x");
    require(propkg_create("[\"CO2\", \"ETHYL DECANOATE\"]", "eos=SRK; mixing=vdw1; kij=0.05", &other));
    show_result("options", propkg_bubble_point(other, x, 2, PROPKG_T, T, &result), "P");
    EXPECT(propkg_open("CO2 + LUBRICANTS", &other) == PROPKG_OK);
    EXPECT(propkg_explain(package, "liquid_density", T, P, x, 2, text, sizeof text, NULL) == 0 && strstr(text, "uncertainty"));
    EXPECT(propkg_describe(0, text, sizeof text, NULL) == PROPKG_OK && strstr(text, "kg/m3"));
    EXPECT(propkg_describe(package, text, sizeof text, NULL) == PROPKG_OK && strstr(text, "124-38-9"));
    EXPECT(propkg_abi_version() == 1000 * PROPKG_ABI_MAJOR + PROPKG_ABI_MINOR);
}

/* Dense CO2 is throttled to the air. */
static void dry_ice(void) {
    const char *labels[] = {"vented.T", "vented.H", "vented.S", "vented.density",
                            "vented.solid.fraction", "vented.solid.H", "vented.solid.S", "vented.solid.density"};
    const double all = 1;
    double enthalpy;
    propkg_handle co2;
    require(propkg_create("CO2", "solids=true", &co2));
    require(propkg_value("H", "CO2", "T", 313.15, "P", 200e5, NULL, &enthalpy));
    require(propkg_flash(co2, &all, 1, PROPKG_P, 101325, PROPKG_H, enthalpy, 0, &result));
    for (int i = 0; i < 8; i++) show(labels[i], result, strchr(labels[i], '.') + 1);
    EXPECT(propkg_get(result, "solid_count", values, 1, NULL) == PROPKG_OK && values[0] == 1);
    EXPECT(propkg_get(result, "solid.viscosity", values, 1, NULL) != PROPKG_OK && error_says("solid"));
    require(propkg_release(result));
    require(propkg_release(co2));
}

static void bad_calls(void) {
    int32_t count;
    propkg_handle other = 7;
    EXPECT(propkg_create("CO2; ethyl decanoat", NULL, &other) == PROPKG_UNKNOWN_COMPOUND && other == 0);
    EXPECT(error_says("ethyl decanoate"));
    EXPECT(propkg_create(NULL, NULL, &other) == PROPKG_BAD_INPUT && error_says("`compounds` is NULL"));
    EXPECT(propkg_create("CO2", NULL, NULL) == PROPKG_BAD_INPUT);
    EXPECT(propkg_create("CO2\xff", NULL, &other) == PROPKG_BAD_INPUT && error_says("UTF-8"));
    EXPECT(propkg_from_json("{\"format_version\": 1", &other) == PROPKG_BAD_INPUT);
    EXPECT(flash(NULL, T, P) == PROPKG_BAD_INPUT);
    EXPECT(flash((double[]){0, 0}, T, P) == PROPKG_BAD_INPUT);
    EXPECT(flash((double[]){1, -1e-3}, T, P) == PROPKG_BAD_INPUT);
    EXPECT(flash((double[]){NAN, 1}, T, P) == PROPKG_BAD_INPUT);
    EXPECT(flash(z, INFINITY, P) == PROPKG_BAD_INPUT && flash(z, T, 0) == PROPKG_BAD_INPUT && result == 0);
    EXPECT(propkg_flash(package, z, 1 << 30, PROPKG_T, T, PROPKG_P, P, 0, &result) == PROPKG_BAD_INPUT);
    EXPECT(propkg_flash(package, z, 2, PROPKG_T, T, PROPKG_T, P, 0, &result) == PROPKG_BAD_INPUT);
    EXPECT(propkg_flash(package, z, 2, PROPKG_T, T, PROPKG_U, U, 0, &result) == PROPKG_BAD_INPUT && error_says("give U with"));
    EXPECT(propkg_flash(package, z, 2, PROPKG_P, P, PROPKG_DENSITY, 1e5, 0, &result) == PROPKG_NO_SUCH_STATE);
    EXPECT(propkg_flash(-3, z, 2, PROPKG_T, T, PROPKG_P, P, 0, &result) == PROPKG_BAD_HANDLE);
    EXPECT(propkg_flash_many(package, -1, z, 2, PROPKG_T, &T, PROPKG_P, &P, 0, &result) == PROPKG_BAD_INPUT);
    EXPECT(propkg_bubble_point(package, z, 2, PROPKG_T, 900, &result) == PROPKG_NO_SUCH_STATE);

    require(flash((double[]){1, 0}, T, 1e5));
    values[0] = values[1] = 42;
    EXPECT(propkg_get(result, "liquid.density", values, 1, NULL) == PROPKG_NO_SUCH_STATE);
    EXPECT(propkg_get(result, "surface_tension", values, 1, NULL) != PROPKG_OK);
    EXPECT(propkg_get(result, "__class__", values, 1, NULL) == PROPKG_BAD_INPUT);
    EXPECT(propkg_get(result, "vapor.x", values, 1, &count) == PROPKG_SHORT_BUFFER && count == 2);
    EXPECT(propkg_get(result, "vapor.x", NULL, 5, &count) == PROPKG_SHORT_BUFFER);
    EXPECT(propkg_get(result, "P", values, -1, NULL) == PROPKG_SHORT_BUFFER);
    EXPECT(values[0] == 42 && values[1] == 42);
    EXPECT(propkg_to_json(result, text, sizeof text, NULL) == PROPKG_BAD_HANDLE);
    EXPECT(propkg_to_json(package, NULL, 0, &count) == PROPKG_SHORT_BUFFER && count > 100);
    EXPECT(propkg_release(result) == PROPKG_OK && propkg_release(result) == PROPKG_BAD_HANDLE);
    EXPECT(propkg_get(result, "P", values, 1, NULL) == PROPKG_BAD_HANDLE);
    strcpy(text, "untouched");
    EXPECT(propkg_last_error(text, 4) > 4 && strlen(text) == 3 && strcmp(text + 4, "uched") == 0);

    propkg_last_warning(text, sizeof text);
    require(propkg_liquid_property(package, "liquid_density", 300, 9e8, x, 2, values));
    EXPECT(propkg_last_warning(text, sizeof text) > 0 && propkg_last_warning(text, sizeof text) == 0);
    for (int again = 0; again < 2; again++) require(propkg_from_json(OLD_PACKAGE, &other));
    require(propkg_liquid_property(package, "liquid_density", 300, 9e8, x, 2, values));
    EXPECT(propkg_last_warning(text, sizeof text) > 0 && strstr(text, "extrapolated"));
    EXPECT(propkg_last_warning(text, sizeof text) > 0 && strstr(text, "propkg 0.1.0") && !propkg_last_warning(text, 1));
    require(propkg_create("CO2; ethyl decanoate", "strict=true", &other));
    EXPECT(propkg_liquid_property(other, "liquid_density", 300, 9e8, x, 2, values) == PROPKG_OUT_OF_RANGE);
    EXPECT(flash(z, T, P) == PROPKG_OK);
}

static long long resident_bytes(void) {
    long long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    if (fscanf(file, "%*s %lld", &pages) != 1) exit(3);
    fclose(file);
    return pages * sysconf(_SC_PAGESIZE);
}

static void memory(void) {
    long long before = 0;
    int failures = 0;
    for (int i = -CALLS / 10; i < CALLS; i++) {
        if (i == 0) before = resident_bytes();
        failures += flash(z, T + 1e-5 * i, P) || propkg_get(result, "liquid.density", values, 1, NULL);
        failures += !propkg_get(result, "liquid2.x", values, 2, NULL) || propkg_release(result);
    }
    EXPECT(failures == 0);
    report_growth(resident_bytes() - before);
}

static void timing(void) {
    double best = INFINITY;
    for (int round = 0; round < 50; round++) {
        struct timespec start, stop;
        clock_gettime(CLOCK_MONOTONIC, &start);
        for (int i = 0; i < 1000; i++) {
            require(flash(z, T + 1e-3 * i, P));
            require(propkg_get(result, "vapor_fraction", values, 1, NULL));
            require(propkg_release(result));
        }
        clock_gettime(CLOCK_MONOTONIC, &stop);
        best = fmin(best, 1e3 * (stop.tv_sec - start.tv_sec) + 1e-6 * (stop.tv_nsec - start.tv_nsec));
    }
    printf("time %g\n", best);
}

static pthread_barrier_t together;

static void *start_and_flash(void *found) {
    propkg_handle own, state;
    pthread_barrier_wait(&together);
    require(propkg_create("CO2; ethyl decanoate", NULL, &own));
    for (int i = 0; i < 2000; i++) {
        require(propkg_flash(own, z, 2, PROPKG_T, T, PROPKG_P, P, 0, &state));
        require(propkg_get(state, "liquid.density", found, 1, NULL));
        require(propkg_release(state));
    }
    EXPECT(propkg_last_error(NULL, 0) == 0); /* the errors of the others are not this thread's */
    require(propkg_release(own));
    EXPECT(propkg_release(own) == PROPKG_BAD_HANDLE);
    return NULL;
}

/* The thread that started Python ends before the main thread makes its first call. */
static void threads(void) {
    pthread_t workers[4];
    pthread_barrier_init(&together, NULL, 4);
    for (int i = 0; i < 4; i++) pthread_create(&workers[i], NULL, start_and_flash, &values[i]);
    for (int i = 0; i < 4; i++) pthread_join(workers[i], NULL);
    EXPECT(values[0] > 0 && values[0] == values[1] && values[1] == values[2] && values[2] == values[3]);
}

static void failed_start(const char *words) {
    for (int again = 0; again < 2; again++) {
        EXPECT(propkg_create("CO2", NULL, &package) == PROPKG_NOT_STARTED && package == 0);
        EXPECT(error_says(words));
    }
    EXPECT(propkg_release(1) == PROPKG_NOT_STARTED && propkg_last_warning(text, 10) == 0);
}

int main(int count, char **arguments) {
    const char *mode = count > 1 ? arguments[1] : "";
    const int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW, hostile = !strcmp(mode, "hostile");
    if (!strcmp(mode, "failed-start")) {
        failed_start(arguments[2]);
        return puts("end") < 0;
    }
    if (!strcmp(mode, "threads")) threads();
    if (!strcmp(mode, "no-output")) { /* reports go to another descriptor than the three that are closed */
        stdout = fdopen(dup(STDOUT_FILENO), "w");
        close(STDIN_FILENO), close(STDOUT_FILENO), close(STDERR_FILENO);
    }
    if (hostile) {
        EXPECT(setlocale(LC_ALL, "") && *localeconv()->decimal_point == ',');
        feclearexcept(FE_ALL_EXCEPT);
        feenableexcept(traps);
    }
    signal(SIGINT, SIG_DFL), signal(SIGPIPE, SIG_DFL);
    char *locale = strdup(setlocale(LC_ALL, NULL));
    require(propkg_create("CO2; ethyl decanoate", NULL, &package));
    if (!strcmp(mode, "memory")) {
        memory();
    } else if (!strcmp(mode, "timing")) {
        timing();
    } else {
        whole_surface(arguments + 2);
        dry_ice();
        bad_calls();
    }
    if (hostile) {
        feclearexcept(FE_ALL_EXCEPT);
        fesetround(FE_UPWARD);
        require(flash(z, T, P));
        EXPECT(fegetexcept() == traps && fegetround() == FE_UPWARD && !fetestexcept(FE_ALL_EXCEPT));
        fesetround(FE_TONEAREST);
        show("vapor_fraction", result, "vapor_fraction");
    }
    EXPECT(strcmp(locale, setlocale(LC_ALL, NULL)) == 0);
    EXPECT(signal(SIGINT, SIG_DFL) == SIG_DFL && signal(SIGPIPE, SIG_DFL) == SIG_DFL);
    return puts("end") < 0;
}
