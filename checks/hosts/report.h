/* How a test host tells its driver what it found. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) printf("%s line %d: %s\n", (condition) ? "ok" : "FAILED", __LINE__, #condition)

enum { CALLS = 100000, ALLOWED_GROWTH = 1000000 /* bytes: a leak of one smallest block a call exceeds it */ };
static const double T = 318.2, P = 5e6, H = -20000, S = -50, U = -21000, DENSITY = 300, MOLAR_VOLUME = 2.5e-4;
/* As release 0.1.0 saved it. */
#define OLD_PACKAGE "{\"format_version\": 1, \"package\": {\"compounds\": [{\"key\": \"CURLTUGMZLYLDI-UHFFFAOYSA-N\"}]}}"

static inline void print_values(const char *name, const double *values, int count) {
    printf("value %s", name);
    for (int i = 0; i < count; i++) printf(" %.17g", values[i]);
    printf("\n");
}

static inline void report_growth(long long bytes) {
    printf("note %lld kB more memory after %d rounds\n", bytes / 1000, CALLS);
    EXPECT(bytes < ALLOWED_GROWTH);
}
