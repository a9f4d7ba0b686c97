"""Generate the COM server's vtables, their thunks and its calls to the host from `interfaces.toml`."""

from uuid import UUID

from ..cape_open.interfaces import CLASSES, HRESULTS, INTERFACES, METHODS, Method, Parameter
from .c_sources import NOTICE

# A type of the table: its name in C, and the VARIANT type that carries it.
_TYPES = {
    "BSTR": ("BSTR", "BSTR"),
    "DOUBLE": ("DOUBLE", "R8"),
    "INT": ("INT", "INT"),
    "LONG": ("LONG", "I4"),
    "SHORT": ("SHORT", "I2"),
    "VARIANT_BOOL": ("VARIANT_BOOL", "BOOL"),
    "IDispatch": ("IDispatch *", "DISPATCH"),
    "IDispatch*": ("IDispatch **", "DISPATCHREF"),
    "VARIANT": ("VARIANT", "VARIANT"),
}
_KINDS = {"": "DISPATCH_METHOD", "get": "DISPATCH_PROPERTYGET", "put": "DISPATCH_PROPERTYPUT"}
_LETTERS = {"in": "i", "inout": "b", "retval": "r"}
_DISPATCH = (
    "face_query, face_add_reference, face_release, "
    "dispatch_type_count, dispatch_type, dispatch_ids, dispatch_invoke"
)


def c_guid(text: str) -> str:
    guid = UUID(text)
    tail = ", ".join(f"{byte:#04x}" for byte in guid.bytes[8:])
    return f"{{{guid.time_low:#010x}, {guid.time_mid:#06x}, {guid.time_hi_version:#06x}, {{{tail}}}}}"


def c_type(parameter: Parameter) -> str:
    name = _TYPES[parameter.type][0]
    return name if parameter.direction == "in" else f"{name}*"


def _label(method: Method) -> str:
    return f"{method.interface}_{method.python_name}"


def _thunk(index: int, method: Method) -> str:
    """What stands in a vtable: it wraps each argument in a VARIANT, and has the call served."""
    declared = "".join(f", {c_type(p)} {p.name}" for p in method.parameters)
    lines = [f"static HRESULT WINAPI serve_{_label(method)}(struct face *self{declared}) {{"]
    lines.append(f"    VARIANT a[{len(method.parameters) or 1}] = {{0}};")
    for i, (direction, type_, name) in enumerate(method.parameters):
        carrier = _TYPES[type_][1]
        if direction == "retval":
            lines.append(f"    if ({name}) memset({name}, 0, sizeof *{name});")
        if direction != "in":
            lines.append(f"    a[{i}] = by_reference(VT_{carrier}, {name});")
        elif carrier == "VARIANT":
            lines.append(f"    a[{i}] = {name};")
        else:
            lines.append(f"    V_VT(&a[{i}]) = VT_{carrier}, V_{carrier}(&a[{i}]) = {name};")
    return "\n".join([*lines, f"    return serve(self, {index}, a);", "}"])


def _caller(method: Method) -> str:
    """The reverse: call the method of one of the host's objects, with arguments from VARIANTs."""
    lines = [f"static HRESULT call_{_label(method)}(void *self, VARIANT *a) {{", "    (void)a;"]
    arguments = ["self"]
    for i, (direction, type_, _) in enumerate(method.parameters):
        carrier = _TYPES[type_][1]
        value = f"a[{i}]" if carrier == "VARIANT" else f"V_{carrier}(&a[{i}])"
        arguments.append(value if direction == "in" else "&" + value)
        if direction != "in" and carrier != "VARIANT":
            lines.append(f"    V_VT(&a[{i}]) = VT_{carrier};")
    types = ", ".join(["void *", *map(c_type, method.parameters)])
    lines.append(f"    HRESULT(WINAPI *method)({types}) = (*(void ***)self)[{method.slot}];")
    return "\n".join([*lines, f"    return method({', '.join(arguments)});", "}"])


def _tables() -> str:
    parts = [f'{NOTICE}#include "com.h"']
    parts += [_thunk(i, m) for i, m in enumerate(METHODS) if INTERFACES[m.interface]["served_by"]]
    parts += map(_caller, METHODS)
    interface_rows, method_rows = [], []
    for name, entry in INTERFACES.items():
        served_by = " | ".join(entry["served_by"]).upper()
        if served_by:
            thunks = "".join(f",\n    serve_{_label(m)}" for m in METHODS if m.interface == name)
            parts.append(f"static const void *const {name}_vtable[] = {{\n    {_DISPATCH}{thunks}\n}};")
        vtable = f"{name}_vtable" if served_by else "NULL"
        tells_of_error = str(name.startswith("ECape")).lower()
        interface_rows.append(
            f"    {{{c_guid(entry['iid'])}, {vtable}, {served_by or 0}, {tells_of_error}}},\n"
        )
    for m in METHODS:
        owner = list(INTERFACES).index(m.interface)
        letters = "".join(_LETTERS[p.direction] for p in m.parameters)
        method_rows.append(
            f'    {{{owner}, "{m.name}", L"{m.name}", {m.dispid}, {_KINDS[m.kind]}, "{letters}", '
            f"call_{_label(m)}}},\n"
        )
    parts.append(f"const struct com_interface interfaces[INTERFACE_COUNT] = {{\n{''.join(interface_rows)}}};")
    parts.append(f"const struct com_method methods[METHOD_COUNT] = {{\n{''.join(method_rows)}}};\n")
    return "\n\n".join(parts)


def _classes() -> str:
    lines = [f"{NOTICE}#define INTERFACE_COUNT {len(INTERFACES)}", f"#define METHOD_COUNT {len(METHODS)}"]
    for name, clsid in CLASSES.items():
        lines.append(f"#define {name.upper()}_CLSID ((CLSID){c_guid(clsid)})")
        lines.append(f'#define {name.upper()}_CLSID_TEXT "{{{clsid}}}"')
    lines += [f"#define {name}HR ((HRESULT){code:#x})" for name, code in HRESULTS.items()]
    return "\n".join(lines) + "\n"


def generated_files() -> dict[str, str]:
    return {"com_classes.h": _classes(), "com_tables.c": _tables()}
