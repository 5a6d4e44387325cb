"""Functions of each element by itself."""

import math
from collections.abc import Callable

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import in_precision_of, real
from pynmrlab.matlab.classes import convert, numeric, round_half_away
from pynmrlab.matlab.values import Value, class_of

OfArray = Callable[[Array], Array]
OfNumber = Callable[[float], float]


def _continued(function: OfArray, low: float, high: float = math.inf, side: int = 1) -> OfArray:
    """A function that is complex outside low..high, approached from `side` above high."""

    def compute(x: Array) -> Array:
        if x.dtype.kind != "c" and ((x < low) | (x > high)).any():
            x = x.astype(np.result_type(x, np.complex64))
            x.imag[x.real > high] = side * 0.0
        return function(x)

    return compute


def _analytic(
    name: str, what: str, of_array: OfArray, of_number: OfNumber | None = None
) -> Callable[[Value], Value]:
    def compute(x: Value) -> Value:
        if of_number is not None and type(x) is float:
            try:
                return of_number(x)
            except (ValueError, OverflowError):
                pass
        return of_array(arguments.floating(x))

    return builtin(name, help=f"y = {name}(x): {what}.")(compute)


def _sine_of_degrees(x: Array) -> Array:
    """Exact at multiples of 90 degrees, as the angle is reduced before it is converted."""
    if x.dtype.kind == "c":
        return np.sin(x * (np.pi / 180))
    half_turns = np.round(x / 180)
    return np.sin(np.deg2rad(x - 180 * half_turns)) * (1 - 2 * (half_turns % 2)) + 0.0


_arcsine = _continued(np.arcsin, -1, 1, side=-1)
_arccosine = _continued(np.arccos, -1, 1, side=-1)
_DEGREES = 180 / math.pi
_ANALYTIC = (
    _analytic("sqrt", "the square root", _continued(np.sqrt, 0), math.sqrt),
    _analytic("exp", "the exponential", np.exp, math.exp),
    _analytic("expm1", "exp(x) - 1, accurate for small x", np.expm1),
    _analytic("log", "the natural logarithm", _continued(np.log, 0), math.log),
    _analytic("log10", "the logarithm to base 10", _continued(np.log10, 0), math.log10),
    _analytic("log1p", "log(1 + x), accurate for small x", _continued(np.log1p, -1)),
    _analytic("sin", "the sine of radians", np.sin, math.sin),
    _analytic("cos", "the cosine of radians", np.cos, math.cos),
    _analytic("tan", "the tangent of radians", np.tan, math.tan),
    _analytic("sec", "1/cos(x)", lambda x: 1 / np.cos(x)),
    _analytic("csc", "1/sin(x)", lambda x: 1 / np.sin(x)),
    _analytic("cot", "1/tan(x)", lambda x: 1 / np.tan(x)),
    _analytic("asin", "the inverse sine, in radians", _arcsine, math.asin),
    _analytic("acos", "the inverse cosine, in radians", _arccosine, math.acos),
    _analytic("atan", "the inverse tangent, in radians", np.arctan, math.atan),
    _analytic("acot", "atan(1/x)", lambda x: np.arctan(1 / x)),
    _analytic("sinh", "the hyperbolic sine", np.sinh, math.sinh),
    _analytic("cosh", "the hyperbolic cosine", np.cosh, math.cosh),
    _analytic("tanh", "the hyperbolic tangent", np.tanh, math.tanh),
    _analytic("sech", "1/cosh(x)", lambda x: 1 / np.cosh(x)),
    _analytic("csch", "1/sinh(x)", lambda x: 1 / np.sinh(x)),
    _analytic("coth", "1/tanh(x)", lambda x: 1 / np.tanh(x)),
    _analytic("asinh", "the inverse hyperbolic sine", np.arcsinh),
    _analytic("acosh", "the inverse hyperbolic cosine", _continued(np.arccosh, 1)),
    _analytic("atanh", "the inverse hyperbolic tangent", _continued(np.arctanh, -1, 1)),
    _analytic("sind", "the sine of degrees", _sine_of_degrees),
    _analytic("cosd", "the cosine of degrees", lambda x: _sine_of_degrees(90 - x)),
    _analytic(
        "tand", "the tangent of degrees", lambda x: _sine_of_degrees(x) / _sine_of_degrees(90 - x)
    ),
    _analytic("asind", "the inverse sine, in degrees", lambda x: _arcsine(x) * _DEGREES),
    _analytic("acosd", "the inverse cosine, in degrees", lambda x: _arccosine(x) * _DEGREES),
    _analytic("atand", "the inverse tangent, in degrees", lambda x: np.arctan(x) * _DEGREES),
    _analytic("deg2rad", "degrees as radians", lambda x: x * (math.pi / 180)),
    _analytic("rad2deg", "radians as degrees", lambda x: x * _DEGREES),
    _analytic("sinc", "sin(pi*x)/(pi*x)", np.sinc),
    _analytic("angle", "the phase, in radians", np.angle),
)


def _rounded(value: Value, rule: OfArray) -> Array:
    array = numeric(value)
    if array.dtype.kind == "c":
        result = np.empty_like(array)
        result.real, result.imag = rule(array.real), rule(array.imag)
        return result
    return rule(array) if array.dtype.kind == "f" else array


def _rounding(name: str, towards: str, rule: OfArray, of_number: OfNumber) -> Callable[..., Value]:
    def compute(x: Value) -> Value:
        if type(x) is float and x - x == 0:
            return float(of_number(x))
        return _rounded(x, rule)

    return builtin(name, help=f"y = {name}(x): x rounded towards {towards}.")(compute)


_ROUNDING = (
    _rounding("floor", "minus infinity", np.floor, math.floor),
    _rounding("ceil", "plus infinity", np.ceil, math.ceil),
    _rounding("fix", "zero", np.trunc, math.trunc),
)


@builtin("round")
def nearest(x: Value, digits: Value = None, kind: Value = "decimals") -> Value:
    """y = round(x, [digits], ['significant']): x rounded, with halves away from zero."""
    if digits is None:
        if type(x) is float and x - x == 0:
            whole = float(int(x))
            return whole + math.copysign(1.0, x) if abs(x - whole) >= 0.5 else whole
        return _rounded(x, round_half_away)
    count = arguments.integer(digits, "The number of digits")
    significant = arguments.choice(kind, ["decimals", "significant"]) == "significant"

    def rule(part: Array) -> Array:
        places = count - (np.floor(np.log10(np.abs(part))) + 1 if significant else 0 * part)
        scale = 10 ** np.abs(places)
        result = np.where(
            places > 0, round_half_away(part * scale) / scale, round_half_away(part / scale) * scale
        )
        return np.where(np.isfinite(result), result, part)

    return convert(_rounded(arguments.floating(x), rule), class_of(numeric(x)))


@builtin("abs")
def magnitude(x: Value) -> Value:
    """y = abs(x): the absolute value, or the magnitude of complex numbers."""
    if type(x) is float:
        return abs(x)
    array = numeric(x)
    if array.dtype.kind == "i":
        array = np.maximum(array, -np.iinfo(array.dtype).max)
    return np.abs(array)


@builtin("sign")
def sign(x: Value) -> Value:
    """y = sign(x): -1, 0 or 1; for complex numbers x/abs(x)."""
    return np.sign(numeric(x))


@builtin("real")
def real_part(x: Value) -> Value:
    """y = real(z): the real part."""
    return x.real if type(x) is float or type(x) is complex else numeric(x).real


@builtin("imag")
def imaginary_part(x: Value) -> Value:
    """y = imag(z): the imaginary part."""
    if type(x) is float or type(x) is complex:
        return x.imag
    array = numeric(x)
    return array.imag if array.dtype.kind == "c" else np.zeros_like(array)


@builtin("conj")
def conjugate(x: Value) -> Value:
    """y = conj(z): the complex conjugate."""
    return x.conjugate() if type(x) is complex else numeric(x).conj()


@builtin("log2", outputs=2)
def binary_logarithm(x: Value, *, nargout: int) -> Value:
    """y = log2(x): the logarithm to base 2. [f, e] = log2(x) gives x = f*2^e."""
    if nargout < 2:
        return _continued(np.log2, 0)(arguments.floating(x))
    fraction, exponent = np.frexp(real(x))
    return fraction, exponent.astype(fraction.dtype)


@builtin("nextpow2")
def next_power_of_two(x: Value) -> Value:
    """p = nextpow2(n): the smallest p with 2^p >= abs(n)."""
    size = np.abs(arguments.floating(x))
    fraction, exponent = np.frexp(size)
    power = np.where(np.isfinite(size), exponent - (fraction == 0.5), size)
    return convert(power, class_of(numeric(x)))


def _test(name: str, what: str, of_array: OfArray, of_number: OfNumber) -> Callable[..., Value]:
    def compute(x: Value) -> Value:
        return of_number(x) if type(x) is float else of_array(numeric(x))

    return builtin(name, help=f"tf = {name}(x): which elements are {what}.")(compute)


_TESTS = (
    _test("isnan", "NaN", np.isnan, math.isnan),
    _test("isinf", "infinite", np.isinf, math.isinf),
    _test("isfinite", "neither infinite nor NaN", np.isfinite, math.isfinite),
)


def _special(name: str, what: str, in_scipy: str = "") -> Callable[..., Value]:
    def compute(x: Value) -> Value:
        from scipy import special

        array = real(x)
        return in_precision_of(getattr(special, in_scipy or name)(array), array)

    return builtin(name, help=f"y = {name}(x): {what}.")(compute)


_SPECIAL = (
    _special("erf", "the error function"),
    _special("erfc", "1 - erf(x)"),
    _special("erfcx", "exp(x^2)*erfc(x)"),
    _special("erfinv", "the inverse of erf"),
    _special("erfcinv", "the inverse of erfc"),
    _special("gammaln", "the logarithm of the gamma function"),
)


@builtin("gamma")
def gamma(x: Value) -> Value:
    """y = gamma(x): the gamma function."""
    from scipy import special

    array = real(x)
    at_pole = (array < 0) & (array == np.floor(array))
    return np.where(at_pole, np.inf, special.gamma(array))
