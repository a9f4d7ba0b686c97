"""A property package: its interfaces put together, with `Edit` and its saved state."""

import json
from contextlib import suppress

import propkg
from propkg.catalog.files import FORMAT_VERSION, check_version
from propkg.errors import PropkgError

from .compounds import Compounds
from .editing import Form, edit, form_of, package_from
from .equilibrium_routine import EquilibriumRoutine
from .failures import NotInitialisedError, PersistenceError
from .phases import Phases
from .property_routine import PropertyRoutine
from .universal_constants import UniversalConstants


class PropertyPackage(Compounds, PropertyRoutine, EquilibriumRoutine, Phases, UniversalConstants):
    def Edit(self) -> None:
        former = None
        with suppress(NotInitialisedError):
            former = self.package

        def accept(form: Form) -> None:
            self.replace_package(package_from(form, former))
            self.put_ComponentName(form.name or self.name)

        edit(self.require_editor(), form_of(self.name, former), accept)

    def InitNew(self) -> None:
        """Nothing to do: a package starts as the one of its name."""

    def IsDirty(self) -> bool:
        return self.dirty

    def ClearDirty(self) -> None:
        self.dirty = False

    def Save(self) -> bytes:
        """The whole configuration, with the user's own compounds and fits, and no reference to a file."""
        state = {"format_version": FORMAT_VERSION, "name": self.name, "description": self.description}
        return json.dumps(state | {"package": json.loads(self.package.to_json())}).encode()

    def Load(self, saved: bytes) -> None:
        try:
            state = json.loads(saved)
            check_version(state, "The saved package")
            package = propkg.Package.from_json(json.dumps(state["package"]))
            name, description = str(state["name"]), str(state["description"])
        except PropkgError as error:
            raise PersistenceError(str(error)) from None
        except (ValueError, KeyError, TypeError, RecursionError):
            raise PersistenceError("The saved package is damaged. Select the package anew.") from None
        self.replace_package(package)
        self.name, self.description, self.dirty = name, description, False
