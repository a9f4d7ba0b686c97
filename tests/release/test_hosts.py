"""A C, Fortran, .NET or COM host built against release 0.1.0 (commit 07b43a0) still works.

`hosts.toml` was read off that release, the declarations by the functions here. Later releases may add to it,
and take nothing away. `python build.py check` runs the hosts themselves.
"""

import ctypes
import json
import re
import tomllib
from pathlib import Path

import pytest
from propkg.bridge.cape_open import interfaces
from propkg.bridge.cape_open.manager import Manager
from propkg.bridge.com.registration import entries
from propkg.bridge.installation import dotnet_folder, fortran_module_path, header_path, library_path

RELEASED = tomllib.loads(Path(__file__).with_name("hosts.toml").read_text("utf-8"))


def constants_in(source):
    found = re.findall(r"\b(PROPKG_\w+) (?:= )?(\d+)", source)
    return {name: int(value) for name, value in found if name != "PROPKG_ABI_MINOR"}


def c_declarations():
    """Types and prototypes, without the parameters' names. A pointer that may be NULL ends in a `?`."""
    source = " ".join(re.sub(r"/\*.*?\*/|^#.*?$", "", header_path().read_text(), flags=re.S | re.M).split())
    source = re.sub(r"PROPKG_NULLABLE ([^,)]+\*)", r"\1?", source)
    prototypes = re.findall(r"PROPKG_API ([^;]+);", source)
    unnamed = [re.sub(r"(?: |(?<=[*?]))\w+(?=[,)])", "", prototype) for prototype in prototypes]
    return re.findall(r"typedef [^;]+", source) + unnamed


def fortran_functions():
    """With the arguments' names, which a Fortran call may use."""
    source = " ".join(fortran_module_path().read_text().replace("&", "").split())
    return re.findall(r"(?<!end )function (\w+\([^)]*\))", source)


def dotnet_members():
    """Each public type's declaration, then those of its members."""
    types = {}
    for path in sorted(dotnet_folder().glob("*.cs")):
        for access, declaration in re.findall(r"^ *(public|internal) (.*)", path.read_text(), flags=re.M):
            declaration = re.split(r" =>| : this\(| : base\(| \{(?! \w+,)", declaration)[0]
            if named := re.search(r"\b(?:class|struct|enum) (\w+)", declaration):
                members = types.setdefault(named[1], []) if access == "public" else []
            if access == "public":
                members.append(declaration)
    return types


@pytest.fixture(scope="module")
def library():
    if library_path() is None:
        pytest.skip("the C library was not built")
    return ctypes.CDLL(str(library_path()))


def test_the_header_keeps_its_declarations_and_constants():
    assert set(RELEASED["c"]["declarations"]) <= set(c_declarations())
    assert RELEASED["c"]["constants"].items() <= constants_in(header_path().read_text()).items()


def test_the_library_exports_them(library):
    symbols = re.findall(r"(\w+)\(", " ".join(RELEASED["c"]["declarations"]))
    assert [symbol for symbol in [*symbols, "funcadd_ASL"] if not hasattr(library, symbol)] == []
    assert library.propkg_abi_version() // 1000 == RELEASED["c"]["constants"]["PROPKG_ABI_MAJOR"]


def json_from(library):
    """The objects that `propkg_describe` and `propkg_explain` write."""

    def read(function, *arguments):
        text = ctypes.create_string_buffer(100_000)
        assert function(*arguments, text, len(text), None) == 0
        return json.loads(text.value)

    handle, real = ctypes.c_int64(), ctypes.c_double
    assert library.propkg_create(b"CO2; decane", b"kij=0.1", ctypes.byref(handle)) == 0
    package = read(library.propkg_describe, handle)
    state = real(320.0), real(5e6), (real * 2)(0.3, 0.7), 2
    explanation = read(library.propkg_explain, handle, b"density", *state)
    library.propkg_release(handle)
    return {
        "library": read(library.propkg_describe, ctypes.c_int64(0)),
        "package": package,
        "compound": package["compounds"][0],
        "options": package["options"],
        "pair": package["pairs"][0],
        "interaction": package["pairs"][0]["interaction"],
        "explanation": explanation,
    }


def test_the_librarys_json_keeps_its_keys(library):
    for name, found in json_from(library).items():
        assert set(RELEASED["c"]["json"][name].split()) <= found.keys(), name


def test_the_fortran_module_keeps_its_names():
    source = fortran_module_path().read_text()
    assert set(RELEASED["fortran"]["functions"]) <= set(fortran_functions())
    assert RELEASED["c"]["constants"].items() <= constants_in(source).items()
    assert re.search(r"^module propkg$.*:: propkg_handle = c_int64_t$", source, flags=re.S | re.M)
    assert not re.search(r"^ *private\b", source, flags=re.M | re.I)


@pytest.mark.parametrize("name", RELEASED["dotnet"])
def test_a_dotnet_type_keeps_its_members(name):
    # Hosts compile the source, so more may follow: optional parameters, interfaces and an enum's values.
    members = dotnet_members()[name]
    for released in RELEASED["dotnet"][name]:
        start, end = re.fullmatch(r"(.*?)(\)| \}|)", released).groups()
        more = r"((, )?[^,]+ = [^,]+)*" if end == ")" else r"((,| :) [\w<>]+)*"
        assert any(re.fullmatch(re.escape(start) + more + re.escape(end), each) for each in members), released


def test_com_classes_are_registered_under_the_same_identifiers():
    keys, released = entries(Path("propkg.dll")), RELEASED["com"]
    for prog_id, clsid in released["classes"].items():
        assert keys[rf"{prog_id}\CLSID"][""] == clsid
        assert keys[rf"CLSID\{clsid}\InprocServer32"][""] == "propkg.dll"
    manager = released["classes"]["propkg.PropertyPackageManager"]
    for category in released["categories"]:
        assert rf"CLSID\{manager}\Implemented Categories\{category}" in keys
    assert released["hresults"].items() <= interfaces.HRESULTS.items()


@pytest.mark.parametrize("name", RELEASED["com"]["interfaces"])
def test_a_com_interface_keeps_its_identifier_and_its_vtable(name):
    iid, served_by, methods = RELEASED["com"]["interfaces"][name]
    assert interfaces.INTERFACES[name]["iid"] == iid
    assert set(served_by.split()) <= set(interfaces.INTERFACES[name]["served_by"])
    assert [each.python_name for each in interfaces.METHODS if each.interface == name] == methods.split()


@pytest.mark.parametrize("method", RELEASED["cape_open"]["lists"])
def test_a_simulator_is_offered_the_same_identifiers(method):
    released = RELEASED["cape_open"]["lists"][method]
    suffixes = ["", *released.get("derivatives", "").split()]
    expected = {name + suffix for name in released["names"].split() for suffix in suffixes}
    assert expected <= set(getattr(Manager().GetPropertyPackage("alkanes"), method)())


def test_a_simulator_is_offered_the_same_phases():
    labels, states, _ = Manager().GetPropertyPackage("alkanes").GetPhaseList()
    assert RELEASED["cape_open"]["phases"].items() <= dict(zip(labels, states, strict=True)).items()


@pytest.mark.parametrize(("name", "compounds"), RELEASED["cape_open"]["packages"].items())
def test_a_ready_package_keeps_its_compounds_in_their_order(name, compounds):
    # A C program gives compositions by position, and a flowsheet stores the identifiers.
    assert name in Manager().GetPropertyPackageList()
    assert Manager().GetPropertyPackage(name).GetCompoundList()[0] == compounds.split("; ")
