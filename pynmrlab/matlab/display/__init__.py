"""Values as MATLAB prints them, and huge ones as a summary."""

from collections.abc import Iterator, Mapping

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.display.numbers import Format, layout, number_text, page_lines
from pynmrlab.matlab.values import (
    FunctionHandle,
    HostObject,
    ObjectArray,
    StringArray,
    StructArray,
    Value,
    char_rows,
    class_of,
    count_of,
    is_cell,
    is_char,
    is_vector,
    shape_of,
    to_array,
)

__all__ = ["Format", "disp", "display"]

MOST_ELEMENTS_SHOWN = 10_000
_LONGEST_INLINE = 60


def display(name: str, value: Value, style: Format) -> str:
    """What a statement without `;` prints."""
    gap = [""] if style.loose else []
    lines = []
    for suffix, page in _pages(value):
        heading = _heading(page)
        lines += [*gap, f"{name}{suffix} =", *gap]
        if heading and not suffix:
            lines += [f"  {heading}", *gap]
        if body := _body(page, style, quoted=True):
            lines += body + gap
    return "".join(f"{line}\n" for line in lines)


def disp(value: Value, style: Format) -> str:
    """What `disp` prints."""
    gap = [""] if style.loose else []
    lines = []
    for suffix, page in _pages(value):
        body = _body(page, style, quoted=False)
        if isinstance(page, StructArray | HostObject | ObjectArray):
            body = [f"  {_heading(page)}", *gap, *body]
        lines += [*gap, f"{suffix} =", *gap, *body, *gap] if suffix else body
    return "".join(f"{line}\n" for line in lines)


def _is_huge(value: Value) -> bool:
    return count_of(value) > MOST_ELEMENTS_SHOWN and not isinstance(value, str | StructArray)


def _pages(value: Value) -> Iterator[tuple[str, Value]]:
    """The 2-D pages of a value, each with its subscripts."""
    shape = shape_of(value)
    if len(shape) == 2 or 0 in shape or _is_huge(value) or isinstance(value, StructArray):
        yield "", value
        return
    for reverse in np.ndindex(shape[:1:-1]):
        page = to_array(value)[(..., *reverse[::-1])]
        numbers = ",".join(str(position + 1) for position in reverse[::-1])
        yield f"(:,:,{numbers})", page if isinstance(value, np.ndarray) else value.like(page)


def _size(value: Value) -> str:
    return "×".join(map(str, shape_of(value)))


def _heading(value: Value) -> str:
    shape, name, size = shape_of(value), class_of(value), _size(value)
    if isinstance(value, dict):
        return "struct with fields:" if value else "struct with no fields."
    if isinstance(value, StructArray):
        empty = "empty " if 0 in shape else ""
        return f"{size} {empty}struct array with {'fields:' if value.names else 'no fields.'}"
    if isinstance(value, FunctionHandle):
        return "function_handle with value:"
    if isinstance(value, HostObject):
        return f"{name} with properties:" if value.field_names() else name
    noun = "array"
    if name not in ("cell", "char", "logical", "string", "handle") and len(shape) == 2:
        noun = (
            ("row vector" if shape[0] == 1 else "column vector") if is_vector(shape) else "matrix"
        )
    if 0 in shape:
        return "" if name == "double" and shape == (0, 0) else f"{size} empty {name} {noun}"
    if _is_huge(value):
        return f"{size} {'complex ' if to_array(value).dtype.kind == 'c' else ''}{name} {noun}"
    if name == "double" or isinstance(value, str) or (name == "string" and shape == (1, 1)):
        return ""
    return name if shape == (1, 1) and name != "cell" else f"{size} {name} {noun}"


def _body(value: Value, style: Format, *, quoted: bool) -> list[str]:
    if isinstance(value, dict):
        return _field_lines(value, style)
    if isinstance(value, HostObject):
        return _field_lines({name: value.get_field(name) for name in value.field_names()}, style)
    if isinstance(value, StructArray):
        return [f"    {name}" for name in value.names]
    if isinstance(value, FunctionHandle):
        return [f"    {_inline(value, style)}"]
    array = to_array(value)
    if not array.size:
        return ["     []"] if quoted and not _heading(value) else []
    if _is_huge(value):
        return ([] if quoted else [f"  {_heading(value)}"]) + _summary(array, style)
    if is_char(value):
        return [f"    '{row}'" if quoted else row for row in char_rows(array)]
    if isinstance(value, StringArray) and array.size == 1 and not quoted:
        return [array.item()]
    if array.dtype.kind == "O":
        return _table(value, style)
    return page_lines(array, layout(array, style), style)


def _summary(array: Array, style: Format) -> list[str]:
    advice = "Index it to see a part."
    if array.dtype.kind in "OU":
        return [f"    {advice}"]
    magnitudes = np.abs(array) if array.dtype.kind == "c" else array
    low, high = (
        number_text(np.asarray(extreme.reduce(magnitudes, axis=None)), style)
        for extreme in (np.fmin, np.fmax)
    )
    kind = "Magnitudes" if array.dtype.kind == "c" else "Values"
    return [f"    {kind} from {low} to {high}. {advice}"]


def _field_lines(record: Mapping[str, Value], style: Format) -> list[str]:
    width = max(map(len, record), default=0) + 4
    return [f"{name:>{width}}: {_inline(value, style)}" for name, value in record.items()]


def _inline(value: Value, style: Format, *, nested: bool = False) -> str:
    """A value in one line, as a struct's field shows it."""
    if isinstance(value, FunctionHandle):
        return value.text if value.text.startswith("@") else f"@{value.text}"
    if isinstance(value, str) and len(value) <= 2 * _LONGEST_INLINE:
        return "'" + value.replace("\n", "↵") + "'"
    array = to_array(value)
    if isinstance(value, StringArray) and array.size == 1:
        return f'"{array.item()}"'
    is_short_row = array.ndim == 2 and len(array) == 1 and 0 < array.size <= 12
    if array.dtype.kind not in "OU":
        if array.shape == (0, 0) and class_of(value) == "double":
            return "[]"
        if is_short_row:
            row = " ".join(number_text(np.asarray(number), style) for number in array.flat)
            if len(row) <= _LONGEST_INLINE:
                return row if array.size == 1 else f"[{row}]"
    elif is_cell(value) and is_short_row and not nested:
        row = "  ".join(_in_cell(item, style) for item in array.flat)
        if len(row) <= _LONGEST_INLINE:
            return f"{{{row}}}"
    if is_cell(value):
        return f"{{{_size(value)} cell}}"
    return f"[{_size(value)} {class_of(value)}]"


def _in_cell(value: Value, style: Format) -> str:
    if not count_of(value):
        return f"{_size(value)} {class_of(value)}"
    text = _inline(value, style, nested=True)
    if text[1:].startswith(f"{_size(value)} {class_of(value)}"):
        return text[1:-1]
    return text if text[0] in "'[@" else f"[{text}]"


def _table(value: Value, style: Format) -> list[str]:
    """The items of a cell, string or object array, in columns."""
    columns = []
    for items in to_array(value).T:
        if isinstance(value, StringArray):
            texts = [f'"{item}"' for item in items]
        else:
            texts = [_in_cell(item, style) for item in items]
        width = max(map(len, texts))
        padded = [
            f"[{text[1:].rjust(width - 1)}" if text[0] == "[" else text.ljust(width)
            for text in texts
        ]
        columns.append([f"{{{text}}}" for text in padded] if is_cell(value) else padded)
    return [("    " + "    ".join(row)).rstrip() for row in zip(*columns, strict=True)]
