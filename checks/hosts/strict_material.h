/* The strict client's material and simulation context. It takes only the standard's exact types and
 * spellings, converts no basis, and counts its references. It has two compounds of a larger package. */

enum { MAX_ENTRIES = 400 };
#define NOT_STORED ((HRESULT)0x80040520)

struct entry {
    wchar_t key[100];
    double values[8];
    int count;
};

struct material {
    void **thermo, **compounds, **log; /* its three interface pointers */
    LONG references;
    DWORD thread; /* of its apartment: the only one that may call it */
    const wchar_t *ids[3], *phases[4], *refused;
    IUnknown *package; /* not counted: the material calls it from inside its own methods, as DWSIM's does */
    int entry_count, messages, violations;
    struct entry entries[MAX_ENTRIES];
};

static VARIANT texts(const wchar_t *const *items) {
    ULONG count = 0;
    while (items[count]) count++;
    VARIANT array = {.vt = VT_ARRAY | VT_BSTR, .parray = SafeArrayCreateVector(VT_BSTR, 0, count)};
    for (ULONG i = 0; i < count; i++) ((BSTR *)array.parray->pvData)[i] = *items[i] ? SysAllocString(items[i]) : NULL;
    return array;
}

static VARIANT numbers(const double *items, int count) {
    VARIANT array = {.vt = VT_ARRAY | VT_R8, .parray = SafeArrayCreateVector(VT_R8, 0, count)};
    memcpy(array.parray->pvData, items, count * sizeof *items);
    return array;
}

/* The length of an array of exactly this type, with lower bound 0; or else -1. */
static int length(VARIANT array, VARTYPE type) {
    int exact = array.vt == (VT_ARRAY | type) && array.parray->cDims == 1 && array.parray->rgsabound[0].lLbound == 0;
    return exact ? (int)array.parray->rgsabound[0].cElements : -1;
}

#define TEXTS(...) texts((const wchar_t *[]){__VA_ARGS__, NULL})
#define ITEM(type, array, index) (((type *)(array).parray->pvData)[index])

static struct entry *find(struct material *self, const wchar_t *name, const wchar_t *phase, const wchar_t *basis, int add) {
    wchar_t key[100];
    wcscat(wcscat(wcscat(wcscpy(key, name), L" "), phase), basis ? basis : L"");
    for (int i = 0; i < self->entry_count; i++)
        if (!wcscmp(self->entries[i].key, key)) return &self->entries[i];
    if (!add || self->entry_count == MAX_ENTRIES) return NULL;
    wcscpy(self->entries[self->entry_count].key, key);
    return &self->entries[self->entry_count++];
}

static void put(struct material *self, const wchar_t *name, const wchar_t *phase, const wchar_t *basis, int count,
                const double *values) {
    struct entry *entry = find(self, name, phase, basis, 1);
    memcpy(entry->values, values, (entry->count = count) * sizeof *values);
}

static HRESULT WINAPI get_single(struct material *self, BSTR name, BSTR phase, BSTR basis, VARIANT *result) {
    struct entry *entry = find(self, name, phase, basis, 0);
    LONG compounds;
    self->violations += GetCurrentThreadId() != self->thread;
    self->violations += result->vt != VT_EMPTY || (self->package && GetNumCompounds(self->package, &compounds));
    if (entry) *result = numbers(entry->values, entry->count);
    return entry ? S_OK : NOT_STORED;
}

static int is_present(struct material *self, const wchar_t *phase) {
    for (int i = 0; self->phases[i]; i++)
        if (!wcscmp(self->phases[i], phase)) return 1;
    return 0;
}

static HRESULT store(struct material *self, const wchar_t *name, const wchar_t *phase, BSTR basis, VARIANT values) {
    int count = length(values, VT_R8);
    self->violations += GetCurrentThreadId() != self->thread;
    if (self->refused && !wcscmp(name, self->refused)) return NOT_STORED;
    if (count < 1 || count > 8) return self->violations++, E_INVALIDARG;
    for (int i = 0; i < count; i++) self->violations += !isfinite(ITEM(double, values, i));
    put(self, name, phase, basis, count, values.parray->pvData);
    return S_OK;
}

static HRESULT WINAPI set_single(struct material *self, BSTR name, BSTR phase, BSTR basis, VARIANT values) {
    self->violations += !is_present(self, phase);
    return store(self, name, phase, basis, values);
}

static HRESULT WINAPI set_two(struct material *self, BSTR name, VARIANT phases, BSTR basis, VARIANT values) {
    self->violations += length(phases, VT_BSTR) != 2;
    return store(self, name, L"Both", basis, values);
}

static HRESULT WINAPI get_overall(struct material *self, BSTR name, BSTR basis, VARIANT *result) {
    return get_single(self, name, L"Overall", basis, result);
}

static HRESULT WINAPI set_overall(struct material *self, BSTR name, BSTR basis, VARIANT values) {
    return store(self, name, L"Overall", basis, values);
}

static HRESULT WINAPI get_state(struct material *self, BSTR phase, double *temperature, double *pressure, VARIANT *x) {
    if (!is_present(self, phase) || !find(self, L"temperature", phase, NULL, 0)) return NOT_STORED;
    *temperature = find(self, L"temperature", phase, NULL, 0)->values[0];
    *pressure = find(self, L"pressure", phase, NULL, 0)->values[0];
    return get_single(self, L"fraction", phase, L"Mole", x);
}

static HRESULT WINAPI get_phases(struct material *self, VARIANT *labels, VARIANT *status) {
    *labels = texts(self->phases);
    *status = (VARIANT){.vt = VT_ARRAY | VT_I4, .parray = SafeArrayCreateVector(VT_I4, 0, length(*labels, VT_BSTR))};
    return S_OK;
}

static HRESULT WINAPI set_phases(struct material *self, VARIANT labels, VARIANT status) {
    static const wchar_t *const known[] = {L"Vapor", L"Liquid", L"Liquid2", L"Solid"};
    int count = length(labels, VT_BSTR);
    if (count < 1 || count > 3 || length(status, VT_I4) != count) return self->violations++, E_INVALIDARG;
    memset(self->phases, 0, sizeof self->phases);
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < 4; k++)
            if (!wcscmp(ITEM(BSTR, labels, i), known[k])) self->phases[i] = known[k];
        self->violations += !self->phases[i] || ITEM(LONG, status, i) != 1;
    }
    return S_OK;
}

static struct material *owner(void ***face) { return (struct material *)(face - (ptrdiff_t)(*face)[-1]); }

static HRESULT WINAPI get_compounds(void ***face, VARIANT *ids, VARIANT *formulae, VARIANT *names, VARIANT *boiling,
                                    VARIANT *masses, VARIANT *cas) {
    (void)formulae, (void)boiling, (void)masses, (void)cas;
    *ids = texts(owner(face)->ids);
    *names = texts(owner(face)->ids);
    return S_OK;
}

static HRESULT WINAPI log_message(void ***face, BSTR message) {
    owner(face)->messages += SysStringLen(message) > 0;
    return S_OK;
}

static ULONG WINAPI add_reference(void ***face) { return InterlockedIncrement(&owner(face)->references); }

static ULONG WINAPI release(void ***face) { return InterlockedDecrement(&owner(face)->references); }

static HRESULT WINAPI query(void ***face, REFIID iid, void **found) {
    struct material *self = owner(face);
    int is_main = IsEqualIID(iid, &IID_IUnknown) || IsEqualIID(iid, &IID_IDispatch) || IsEqualIID(iid, &IID_ICapeThermoMaterial);
    *found = is_main                                       ? &self->thermo
             : IsEqualIID(iid, &IID_ICapeThermoCompounds) ? &self->compounds
             : IsEqualIID(iid, &IID_ICapeDiagnostic)      ? &self->log
                                                          : NULL;
    return *found ? add_reference(face), S_OK : E_NOINTERFACE;
}

/* Before each vtable stands its pointer's place in the material. A slot left NULL must not be called. */
#define VTABLE(place, ...) (void *[24]){(void *)place, query, add_reference, release, __VA_ARGS__} + 1
#define AT(method) [1 + SLOT_##method]
static void **const vtables[] = {
    VTABLE(0, AT(GetOverallProp) = get_overall, AT(SetOverallProp) = set_overall, AT(GetSinglePhaseProp) = get_single,
           AT(SetSinglePhaseProp) = set_single, AT(SetTwoPhaseProp) = set_two, AT(GetTPFraction) = get_state,
           AT(GetPresentPhases) = get_phases, AT(SetPresentPhases) = set_phases),
    VTABLE(1, AT(GetCompoundList) = get_compounds),
    VTABLE(2, AT(LogMessage) = log_message),
};

/* Allow a vapour and a liquid again, at the usual state. */
static void reset(struct material *self, double temperature) {
    self->entry_count = 0;
    memcpy(self->phases, (const wchar_t *[4]){L"Vapor", L"Liquid"}, sizeof self->phases);
    put(self, L"fraction", L"Overall", L"Mole", 2, (double[]){0.2, 0.8});
    put(self, L"temperature", L"Overall", NULL, 1, &temperature);
    put(self, L"pressure", L"Overall", NULL, 1, &P);
}

static struct material *material_new(void) {
    struct material *self = calloc(1, sizeof *self);
    self->thermo = vtables[0], self->compounds = vtables[1], self->log = vtables[2];
    self->ids[0] = L"ETHYL DECANOATE", self->ids[1] = L"124-38-9";
    self->references = 1, self->thread = GetCurrentThreadId();
    reset(self, T);
    return self;
}
