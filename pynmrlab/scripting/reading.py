"""Records as lazy structs, so that `NMRDAT(s,e).PROC(1).LB` converts one number and no more."""

from collections.abc import Callable, Sequence

from pynmrlab.matlab.assignment import Access
from pynmrlab.matlab.host import Lazy
from pynmrlab.matlab.indexing import element_key
from pynmrlab.matlab.values import Shape, Value
from pynmrlab.model.record import Record, Records
from pynmrlab.scripting.conversion import Structs, all_names


class LazyStruct(Lazy):
    """One record. `names` gives the fields of the struct array that it is an element of."""

    def __init__(self, structs: Structs, record: Record, names: Callable[[], list[str]]) -> None:
        self._structs, self._record, self._names = structs, record, names

    def shape(self) -> Shape:
        return 1, 1

    def value(self) -> Value:
        return self._structs.struct(self._record, self._names())

    def part(self, access: Access) -> Value | None:
        kind, name = access
        if kind != "." or name not in self._record:
            return None
        field = self._record.FIELDS.get(name)
        if field and isinstance(field.kind, Records) and len(self._record[name]) > 1:
            return _LazyRow(self._structs, self._record[name])
        return self._structs.field(self._record, name)


class _LazyRow(Lazy):
    def __init__(self, structs: Structs, records: Sequence[Record]) -> None:
        self._structs, self._records = structs, records

    def shape(self) -> Shape:
        return 1, len(self._records)

    def value(self) -> Value:
        return self._structs.row(self._records)

    def part(self, access: Access) -> Value | None:
        key = element_key(self.shape(), access[1]) if access[0] == "(" else None
        if key is None:
            return None
        return LazyStruct(self._structs, self._records[key[1]], lambda: all_names(self._records))
