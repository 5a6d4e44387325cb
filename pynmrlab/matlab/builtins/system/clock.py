"""Dates as serial day numbers, as vectors and as text."""

import datetime
import math
import re
import time

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import column, flat, real
from pynmrlab.matlab.builtins.texts.each import is_collection
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import Value, char_matrix, is_char, is_text

_DAY = 86400
_DAYS_TO_1970 = 719529
_MONTHS = "January February March April May June July August September October November December"
_WEEKDAYS = "Friday Saturday Sunday Monday Tuesday Wednesday Thursday"
_NUMBERED = re.findall(
    "[^|]+",
    "dd-mmm-yyyy HH:MM:SS|dd-mmm-yyyy|mm/dd/yy|mmm|m|mm|mm/dd|dd|ddd|d|yyyy|yy|mmmyy|HH:MM:SS|"
    "HH:MM:SS PM|HH:MM|HH:MM PM|QQ-yy|QQ|dd/mm|dd/mm/yy|mmm.dd,yyyy HH:MM:SS|mmm.dd,yyyy|"
    "mm/dd/yyyy|dd/mm/yyyy|yy/mm/dd|yyyy/mm/dd|QQ-yyyy|mmmyyyy|yyyy-mm-dd|yyyymmddTHHMMSS|"
    "yyyy-mm-dd HH:MM:SS",
)
_FIELD = re.compile(r"[yY]{4}|[yY]{2}|m{1,4}|d{1,4}|DD|HH|hh|MM|SS|ss|FFF|[AP]M|QQ")
_STRPTIME = {
    "yyyy": "%Y",
    "yy": "%y",
    "mmmm": "%B",
    "mmm": "%b",
    "mm": "%m",
    "dd": "%d",
    "dddd": "%A",
    "ddd": "%a",
    "HH": "%H",
    "MM": "%M",
    "SS": "%S",
    "FFF": "%f",
    "AM": "%p",
    "PM": "%p",
}
_RECOGNISED = (0, 1, 31, 29, 30, 26, 23, 2, 13, 15, 14, 16)


def _field(spelling: str) -> str:
    return {"DD": "dd", "hh": "HH", "ss": "SS"}.get(spelling, spelling.replace("Y", "y"))


def _serial(parts: list[Array]) -> Array:
    year, month, day, hour, minute, second = (*parts, *[np.zeros(())] * 3)[:6]
    months = (year - 1970) * 12 + np.maximum(month, 1) - 1
    first = np.nan_to_num(months).astype(int).astype("datetime64[M]").astype("datetime64[D]")
    days = first.astype(int) + _DAYS_TO_1970 + day - 1 + 0 * months
    return np.asarray(days + (hour * 3600 + minute * 60 + second) / _DAY)


def _vectors(serial: Array) -> Array:
    """One row of year, month, day, hour, minute and second for each day number."""
    if not np.isfinite(serial).all():
        raise MatlabError("Dates must be finite numbers.")
    days, milliseconds = np.divmod(np.round(flat(serial) * _DAY * 1000).astype(int), _DAY * 1000)
    dates = (days - _DAYS_TO_1970).astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    calendar_parts = [months.astype(int) // 12 + 1970, months.astype(int) % 12 + 1]
    clock_parts = [milliseconds // 3600000, milliseconds // 60000 % 60, milliseconds % 60000 / 1000]
    return np.stack([*calendar_parts, (dates - months).astype(int) + 1, *clock_parts], axis=1)


def _vector_of(moment: datetime.datetime) -> list[float]:
    return [*moment.timetuple()[:5], moment.second + moment.microsecond / 1e6]


def serial_of(moment: datetime.datetime) -> float:
    """MATLAB's day number of a local time."""
    return float(_serial([np.array(part) for part in _vector_of(moment)]))


def _parsed(text: str, form: str | None) -> float:
    for candidate in [form] if form else [_NUMBERED[number] for number in _RECOGNISED]:
        layout = _FIELD.sub(
            lambda m: _STRPTIME.get(_field(m[0]), m[0]), candidate.replace("%", "%%")
        )
        layout = layout.replace("%H", "%I") if "%p" in layout else layout
        year = "" if "%y" in layout.lower() else str(datetime.date.today().year)
        try:
            prefix = "%Y " * bool(year)
            return serial_of(datetime.datetime.strptime(f"{year} {text}".strip(), prefix + layout))
        except ValueError:
            continue
    raise MatlabError(f"Cannot read '{text}' as a date. Give its format, such as 'dd.mm.yyyy'.")


@builtin("datenum")
def day_number(first: Value, *rest: Value) -> Value:
    """n = datenum(y, m, d, [h, mi, s]), of a date vector, or of text and [format]: day numbers."""
    if is_char(first) or is_collection(first):
        if len(rest) > 1:
            raise UnsupportedError("A pivot year")
        form = arguments.text(rest[0], "The format") if rest else None
        return column(np.array([_parsed(text, form) for text in arguments.texts(first)]))
    if len(rest) in (2, 5):
        return _serial([real(part) for part in (first, *rest)])
    if rest:
        raise MatlabError("Give year, month and day, and then all or none of the time.")
    table = real(first)
    return column(_serial(list(table.T))) if table.shape[1] in (3, 6) else table


@builtin("datevec", outputs=6)
def date_vector(x: Value, *form: Value, nargout: int) -> Value:
    """[y, m, d, h, mi, s] = datevec(n or text, [format]): the parts of dates."""
    table = _vectors(day_number(x, *form) if form or is_char(x) or is_collection(x) else real(x))
    return tuple(map(column, table.T)) if nargout > 1 else table


def _written(serial: float, form: str) -> str:
    if "FFF" not in form:
        # A day number is exact only to about 10 microseconds.
        serial = math.floor(serial * _DAY + 0.0005) / _DAY
    *whole, second = _vectors(np.array([serial]))[0].tolist()
    year, month, day, hour, minute = map(int, whole)
    name, weekday = _MONTHS.split()[month - 1], _WEEKDAYS.split()[math.floor(serial) % 7]
    half = "PM" if hour >= 12 else "AM"
    fields = {
        "yyyy": f"{year:04}",
        "yy": f"{year % 100:02}",
        "QQ": f"Q{(month + 2) // 3}",
        "mmmm": name,
        "mmm": name[:3],
        "mm": f"{month:02}",
        "m": name[0],
        "dddd": weekday,
        "ddd": weekday[:3],
        "dd": f"{day:02}",
        "d": weekday[0],
        "HH": f"{(hour - 1) % 12 + 1:2}" if re.search("[AP]M", form) else f"{hour:02}",
        "MM": f"{minute:02}",
        "SS": f"{int(second):02}",
        "AM": half,
        "PM": half,
        "FFF": f"{round(second * 1000) % 1000:03}",
    }
    return _FIELD.sub(lambda match: fields[_field(match[0])], form)


@builtin("datestr")
def date_text(x: Value, form: Value = -1.0) -> Value:
    """text = datestr(n, [format or its number]): dates as text, such as 'yyyy-mm-dd HH:MM:SS'."""
    is_vector = (
        not (is_char(x) or is_collection(x)) and real(x).shape[1] == 6 and real(x).max() < 1e4
    )
    serials = flat(day_number(x) if is_vector or is_char(x) or is_collection(x) else real(x))
    if not is_text(form):
        number = arguments.integer(form, "The format", least=-1)
        if number >= len(_NUMBERED):
            raise arguments.refusal("The format", f"at most {len(_NUMBERED) - 1}", form)
        if number < 0:
            number = 1 if not (serials % 1).any() else 16 if (serials // 1 == 0).all() else 0
        form = _NUMBERED[number]
    return char_matrix([_written(serial, arguments.text(form)) for serial in serials.tolist()])


@builtin("now")
def now() -> Value:
    """n = now: the day number of this moment."""
    return serial_of(datetime.datetime.now())


@builtin("clock")
def clock() -> Value:
    """c = clock: [year month day hour minute second] of this moment."""
    return np.array(_vector_of(datetime.datetime.now()))


@builtin("date")
def today() -> Value:
    """text = date: today as dd-mmm-yyyy."""
    return _written(now(), _NUMBERED[1])


@builtin("etime")
def elapsed(later: Value, earlier: Value) -> Value:
    """s = etime(t2, t1): the seconds between two vectors from clock."""
    end, start = real(later), real(earlier)
    if {end.shape[1], start.shape[1]} != {6}:
        raise MatlabError("Both times must be rows of 6 numbers, as from clock.")
    days = day_number(end[:, :3]) - day_number(start[:, :3])
    return days * _DAY + column((end - start)[:, 3:] @ [3600, 60, 1])


@builtin("cputime")
def processor_time() -> Value:
    """s = cputime: the processor time used so far, in seconds."""
    return time.process_time()
