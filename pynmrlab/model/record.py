"""Immutable structs whose known fields are described once, and to which users may add fields."""

from collections.abc import ItemsView, KeysView, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NoReturn, Self, TypeVar, overload

import numpy as np

from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.kinds import Kind, Vector, Whole
from pynmrlab.model.plain import frozen, is_empty, same, seal, struct_array, struct_list

Value = TypeVar("Value")


class Field(Generic[Value]):
    """The one description of a field, for validation, forms, completion, docs and archives."""

    def __init__(self, kind: Kind[Value], default: object, help: str, unit: str = "") -> None:
        self.kind, self.help, self.unit = kind, help, unit
        self.default = kind.read(default, "default")

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, record: None, owner: type) -> Self: ...
    @overload
    def __get__(self, record: "Record", owner: type) -> Value: ...
    def __get__(self, record: "Record | None", owner: type) -> Any:
        return self if record is None else record._values[self.name]


class Record:
    """Known fields are typed attributes. Any field, a user's too, is `record[name]`."""

    FIELDS: ClassVar[dict[str, Field[Any]]] = {}
    _DEFAULTS: ClassVar[dict[str, Any]] = {}
    _values: dict[str, Any]

    def __init_subclass__(cls) -> None:
        cls.FIELDS = {name: item for name, item in vars(cls).items() if isinstance(item, Field)}
        cls._DEFAULTS = {name: field.default for name, field in cls.FIELDS.items()}

    def __init__(self, values: Mapping[str, object] | None = None, /, **more: object) -> None:
        vars(self)["_values"] = self._DEFAULTS | self._checked({**(values or {}), **more})

    def _checked(self, values: Mapping[str, object]) -> dict[str, Any]:
        fields = self.FIELDS
        return {
            name: fields[name].kind.check(value, name) if name in fields else frozen(value, name)
            for name, value in values.items()
        }

    def _holding(self, values: dict[str, Any]) -> Self:
        record = object.__new__(type(self))
        vars(record)["_values"] = values
        return record

    def replace(self, changes: Mapping[str, object] | None = None, /, **more: object) -> Self:
        """A copy with fields changed or added. Arrays are shared, not copied."""
        return self._holding(self._values | self._checked({**(changes or {}), **more}))

    def without(self, name: str) -> Self:
        """A copy without a user's field, or with a known one back at its default."""
        if name in self.FIELDS:
            return self._holding(self._values | {name: self.FIELDS[name].default})
        return self._holding({key: item for key, item in self.items() if key != name})

    def extras(self) -> dict[str, Any]:
        """The fields that are not described: users' own, and the vendor's."""
        return {name: value for name, value in self.items() if name not in self.FIELDS}

    def plain(self, name: str) -> Any:
        """One field as a plain value: records become structs, and vectors arrays."""
        value = self._values[name]
        kind = self.FIELDS[name].kind if name in self.FIELDS else None
        if isinstance(kind, Vector):
            return seal(np.array(value, float))
        if isinstance(kind, Records):
            structs = [record.to_plain() for record in value]
            return struct_array(structs or [kind.type().to_plain()])[: len(structs)]
        return value.to_plain() if isinstance(value, Record) else value

    def to_plain(self) -> dict[str, Any]:
        """The record as a struct, which `from_plain` takes back."""
        return {name: self.plain(name) for name in self._values}

    @classmethod
    def from_plain(cls, struct: Mapping[str, object]) -> Self:
        """A record from a struct in which a known field may be missing or `[]`."""
        return cls({k: v for k, v in struct.items() if not (k in cls.FIELDS and is_empty(v))})

    def keys(self) -> KeysView[str]:
        return self._values.keys()

    def items(self) -> ItemsView[str, Any]:
        return self._values.items()

    def get(self, name: str, default: Any = None) -> Any:
        return self._values.get(name, default)

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        # A struct array gives every element each field, so an empty one counts as absent.
        return self is other or all(
            _same_field(self.get(name), other.get(name)) for name in self.keys() | other.keys()
        )

    if not TYPE_CHECKING:  # so that a mistyped field in our own code is still a type error

        def __getattr__(self, name):
            if name.startswith("_") or name not in self._values:
                raise AttributeError(f"{type(self).__name__} has no field {name}")
            return self._values[name]

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is read-only")

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in self.items())
        return f"{type(self).__name__}({fields})"


def _same_field(first: Any, second: Any) -> bool:
    sample = first[0] if isinstance(first, tuple) and first else first
    return bool(first == second) if isinstance(sample, Record) else same(first, second)


Member = TypeVar("Member", bound=Record)


class RecordRow(tuple[Member, ...]):
    """A struct array as a result. `row(2)` counts from 1, and `row.TD` is `row(1).TD`."""

    def __call__(self, number: int) -> Member:
        return self[Whole(1, len(self)).check(number, "The index") - 1]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self[0], name)


class Nested(Kind[Member]):
    """A field that is a record itself."""

    allowed = "a struct"

    def __init__(self, record_type: type[Member]) -> None:
        self.type = record_type

    def read(self, value: object, name: str) -> Member:
        if isinstance(value, self.type):
            return value
        if isinstance(value, np.ndarray) and value.dtype.names and value.size == 1:
            value = struct_list(value)[0]
        if is_empty(value):
            return self.type()
        if not isinstance(value, Mapping):
            raise ValueError(value)
        return self.type.from_plain(value)


class Records(Kind[tuple[Member, ...]]):
    """A struct array of records. With `count`, it is filled up with default ones."""

    allowed = "a struct array"

    def __init__(self, record_type: type[Member], count: int | None = None) -> None:
        self.type, self.count = record_type, count

    def read(self, value: object, name: str) -> tuple[Member, ...]:
        if is_empty(value):
            value = ()
        elif isinstance(value, np.ndarray) and value.dtype.names:
            value = struct_list(value)
        items = value if isinstance(value, (list, tuple)) else [value]
        records = tuple(Nested(self.type).read(item, name) for item in items)
        if self.count is None:
            return records
        if len(records) > self.count:
            raise NmrlabError(
                f"{name} has one element for each of at most {self.count} dimensions."
            )
        return records + (self.type(),) * (self.count - len(records))
