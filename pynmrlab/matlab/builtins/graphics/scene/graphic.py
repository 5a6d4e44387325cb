"""What every figure, axes and mark has: a place in the tree, and properties."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import ClassVar

from pynmrlab.base.errors import suggestion
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins.graphics.scene import properties
from pynmrlab.matlab.builtins.graphics.scene.properties import READ_ONLY, Property
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import HostObject, ObjectArray, Value, make_cell, normalize

# As in MATLAB, only figures have whole numbers, so that no count is mistaken for another handle.
_FRACTION = 2.0**-13
_PLAIN_FONT: dict[str, Value] = {
    "FontName": "Helvetica",
    "FontSize": 10.0,
    "FontWeight": "normal",
    "FontAngle": "normal",
}


class Graphic(HostObject):
    """`graphic[name]` reads a property by its exact name; `get_field` by the user's spelling."""

    kind: ClassVar[str] = ""
    """MATLAB's `Type`."""
    PROPERTIES: ClassVar[Mapping[str, Property]] = {
        "Type": READ_ONLY,
        "Parent": READ_ONLY,
        "Children": READ_ONLY,
        "Visible": properties.switch("on"),
        "HandleVisibility": properties.one_of("on", "off", "callback"),
        "Tag": properties.TEXT,
        "UserData": properties.ANYTHING,
    }
    font_scale = 1.0
    """The automatic font size, as a multiple of the parent's."""

    def __init__(self, parent: Graphic | None, *, is_part: bool = False) -> None:
        """A part, such as a title, belongs to its parent without being among the children."""
        self.parent = parent
        self.children: list[Graphic] = []
        self.parts: list[Graphic] = []
        self.defaults: dict[tuple[str, str], Value] = {}
        self.is_deleted = False
        self.number = parent.next_number() if parent else 0.0
        self._count = 0
        self.values = self.inherited_values()
        if parent:
            (parent.parts if is_part else parent.children).append(self)
            parent.changed()

    def next_number(self) -> float:
        if self.parent:
            return self.parent.next_number()
        self._count += 1
        return self._count + _FRACTION

    def ancestors(self) -> list[Graphic]:
        """From the parent up to the root."""
        return [self.parent, *self.parent.ancestors()] if self.parent else []

    def family(self) -> Iterator[Graphic]:
        """This one, and all below it."""
        yield self
        for member in (*self.parts, *self.children):
            yield from member.family()

    def inherited_values(self) -> dict[str, Value]:
        return {
            name: value
            for ancestor in reversed(self.ancestors())
            for (kind, name), value in ancestor.defaults.items()
            if kind == self.kind
        }

    def changed(self) -> None:
        if self.parent:
            self.parent.changed()

    def delete(self) -> None:
        for member in (*self.parts, *self.children):
            member.delete()
        if self.parent and not self.is_deleted:
            (self.parent.parts if self in self.parent.parts else self.parent.children).remove(self)
            self.is_deleted = True
            self.parent.changed()

    def __getitem__(self, name: str) -> Value:
        value = self.values.get(name, self.PROPERTIES[name].default)
        return self.automatic(name) if value is None else value

    def is_on(self, name: str) -> bool:
        return bool(self[name] == "on")

    def automatic(self, name: str) -> Value:
        """The value of a property that is read-only, or has not been set and has no default."""
        if name in _PLAIN_FONT:
            parent = self.parent
            base = parent[name] if parent and name in parent.PROPERTIES else _PLAIN_FONT[name]
            return base * self.font_scale if name == "FontSize" else base
        if name == "Parent":
            return self.parent or handle_column([])
        if name == "Children":
            return handle_column(c for c in reversed(self.children) if c.is_on("HandleVisibility"))
        return {"Type": self.kind}[name]

    def assign(self, name: str, value: Value) -> None:
        """Store a checked value. Subclasses add what else follows from it."""
        self.values[name] = value

    def forwards(self) -> Mapping[str, tuple[Graphic, str]]:
        """Names that stand for a property of a part, as XLim does for XAxis.Limits."""
        return {}

    def field_names(self) -> list[str]:
        return [] if self.is_deleted else sorted([*self.PROPERTIES, *self.forwards()])

    def resolve(self, given: str) -> tuple[Graphic, str, bool]:
        """The owner and name of a property, and whether its mode is meant, as in XLimMode."""
        if self.is_deleted:
            raise MatlabError("Invalid or deleted object.", "MATLAB:class:InvalidHandle")
        places = {name: (self, name) for name in self.PROPERTIES} | dict(self.forwards())
        known = {name.lower(): place for name, place in places.items()}
        word = given.lower()
        if word not in known and word.endswith("mode") and word[:-4] in known:
            owner, name = known[word[:-4]]
            if owner.PROPERTIES[name].read and owner.PROPERTIES[name].default is None:
                return owner, name, True
        matches = [word] if word in known else [name for name in known if name.startswith(word)]
        if len(matches) != 1:
            hint = suggestion(given, places).strip() or "get(h) lists those that are."
            raise UnsupportedError(f"The {self.kind} property '{given}'", hint)
        return *known[matches[0]], False

    def get_field(self, name: str) -> Value:
        owner, exact, is_mode = self.resolve(name)
        if is_mode:
            return "manual" if exact in owner.values else "auto"
        return normalize(owner[exact])

    def set_field(self, name: str, value: Value) -> None:
        if name.lower().startswith("default"):
            self._set_default(name, value)
            return
        owner, exact, is_mode = self.resolve(name)
        read = owner.PROPERTIES[exact].read
        if is_mode and arguments.choice(value, ("auto", "manual"), name) == "auto":
            owner.values.pop(exact, None)
        elif is_mode:
            owner.assign(exact, owner[exact])
        elif read:
            owner.assign(exact, read(value, name))
        elif value is not owner[exact]:  # ax.Title.String = ... puts the same title back
            raise UnsupportedError(f"Setting the {self.kind} property {exact}")
        self.changed()

    def update(self, settings: Mapping[str, Value]) -> None:
        for name, value in settings.items():
            self.set_field(name, value)

    def _set_default(self, given: str, value: Value) -> None:
        if given.lower() not in _default_names():
            raise UnsupportedError(f"The default '{given}'")
        kind, name, read = _default_names()[given.lower()]
        if isinstance(value, str) and value in ("remove", "factory"):
            self.defaults.pop((kind, name), None)
        else:
            self.defaults[kind, name] = read(value, given)

    def method(self, name: str) -> Callable[[list[Value], int], list[Value]] | None:
        def delete(_arguments: list[Value], _nargout: int) -> list[Value]:
            self.delete()
            return []

        return delete if name == "delete" else None

    def as_number(self) -> float:
        return self.number


@cache
def _default_names() -> dict[str, tuple[str, str, Callable[[Value, str], Value]]]:
    def subclasses(base: type[Graphic]) -> list[type[Graphic]]:
        return [base, *(item for sub in base.__subclasses__() for item in subclasses(sub))]

    return {
        f"default{each.kind}{name}".lower(): (each.kind, name, item.read)
        for each in subclasses(Graphic)
        for name, item in each.PROPERTIES.items()
        if item.read and each.kind
    }


def handle_column(graphics: Iterable[Graphic]) -> Value:
    items: Sequence[Graphic] = list(graphics)
    return normalize(ObjectArray(make_cell(items, (len(items), 1 if items else 0))))
