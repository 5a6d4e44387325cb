"""Functions of two arrays, element by element, with implicit expansion."""

from collections.abc import Callable

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import in_precision_of, real
from pynmrlab.matlab.classes import convert, logical, numeric
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.operators import expand
from pynmrlab.matlab.values import Value, class_of, normalize

OfPair = Callable[[Array, Array], Array]


def in_common_class(a: Value, b: Value) -> tuple[Array, Array]:
    """Two numeric arrays, ready to broadcast, in the class that arithmetic on them gives."""
    first, second = expand(numeric(a), numeric(b))
    names = {class_of(first), class_of(second)}
    whole = names - {"double", "single"}
    if len(whole) > 1:
        raise MatlabError(
            f"Cannot combine {' and '.join(sorted(whole))}. Convert one of them.",
            "MATLAB:mixedClasses",
        )
    name = whole.pop() if whole else max(names)
    return convert(first, name), convert(second, name)


def _remainder(a: Value, b: Value, rule: OfPair, *, by_zero_is_x: bool) -> Array:
    x, y = in_common_class(a, b)
    if "c" in (x.dtype.kind, y.dtype.kind):
        raise MatlabError("The arguments must be real.", "MATLAB:mustBeReal")
    result = rule(x, y)
    if result.dtype.kind == "f" and (fractional := y != np.floor(y)).any():
        # A quotient within rounding of a whole number leaves nothing, as in mod(0.3, 0.1).
        quotient = x / y
        whole = np.rint(quotient)
        exact = np.abs(quotient - whole) < np.finfo(result.dtype).eps * np.abs(whole)
        result = np.where(fractional & exact, 0, result)
    return np.where(y == 0, x, result) if by_zero_is_x and not y.all() else result


@builtin("mod")
def modulus(a: Value, b: Value) -> Value:
    """r = mod(x, y): the remainder of x/y, with the sign of y."""
    if type(a) is float and type(b) is float and b and b.is_integer():
        return a % b
    return _remainder(a, b, np.mod, by_zero_is_x=True)


@builtin("rem")
def remainder(a: Value, b: Value) -> Value:
    """r = rem(x, y): the remainder of x/y, with the sign of x."""
    if type(a) is float and type(b) is float and a >= 0 and b > 0 and b.is_integer():
        return a % b
    return _remainder(a, b, np.fmod, by_zero_is_x=False)


def _of_reals(usage: str, rule: OfPair) -> Callable[..., Value]:
    def compute(a: Value, b: Value) -> Value:
        x, y = expand(real(a), real(b))
        return in_precision_of(rule(x, y), x, y)

    return builtin(usage.partition("(")[0], help=usage)(compute)


def _root(x: Array, n: Array) -> Array:
    if ((x < 0) & (n % 2 != 1)).any():
        raise MatlabError("A negative number has a real root only for odd n.")
    root = np.sign(x) * np.abs(x) ** (1 / n)
    return np.where(np.rint(root) ** n == x, np.rint(root), root)


def whole_numbers(array: Array, *, signed: bool = True) -> Array:
    """Whole numbers in an integer dtype."""
    if array.dtype.kind == "c" or (array % 1 != 0).any() or (not signed and (array < 0).any()):
        raise MatlabError(f"The numbers must be whole{'' if signed else ' and not negative'}.")
    return array if array.dtype.kind in "iu" else convert(array, "int64" if signed else "uint64")


def _of_whole_numbers(usage: str, rule: OfPair, *, bits: bool = False) -> Callable[..., Value]:
    def compute(a: Value, b: Value) -> Value:
        x, y = in_common_class(a, b)
        signed = not bits or x.dtype.kind == "i"
        result = rule(whole_numbers(x, signed=signed), whole_numbers(y, signed=signed))
        return result.astype(bool if class_of(a) == class_of(b) == "logical" else x.dtype)

    return builtin(usage.partition("(")[0], help=usage)(compute)


def _bessel(name: str, in_scipy: str, what: str) -> Callable[..., Value]:
    def compute(order: Value, x: Value) -> Value:
        from scipy import special

        orders, points = expand(real(order), arguments.floating(x))
        if (points.real < 0).any() and (name[-1] in "yk" or (orders % 1).any()):
            points = points + 0j
        return in_precision_of(getattr(special, in_scipy)(orders, points), points)

    return builtin(name, help=f"y = {name}(order, x): the {what}.")(compute)


_TABLE = (
    _of_reals("atan2(y, x): the angle of the point (x, y), in radians.", np.arctan2),
    _of_reals(
        "atan2d(y, x): the angle of the point (x, y), in degrees.",
        lambda y, x: np.rad2deg(np.arctan2(y, x)),
    ),
    _of_reals("nthroot(x, n): the real n-th root.", _root),
    _of_whole_numbers("gcd(a, b): the greatest common divisor.", np.gcd),
    _of_whole_numbers("lcm(a, b): the least common multiple.", np.lcm),
    _of_whole_numbers("bitand(a, b): the bits set in both.", np.bitwise_and, bits=True),
    _of_whole_numbers("bitor(a, b): the bits set in either.", np.bitwise_or, bits=True),
    _of_whole_numbers("bitxor(a, b): the bits set in just one.", np.bitwise_xor, bits=True),
    _bessel("besselj", "jv", "Bessel function of the first kind"),
    _bessel("bessely", "yv", "Bessel function of the second kind"),
    _bessel("besseli", "iv", "modified Bessel function of the first kind"),
    _bessel("besselk", "kv", "modified Bessel function of the second kind"),
)


@builtin("bitshift")
def shift_bits(a: Value, places: Value) -> Value:
    """y = bitshift(a, k): the bits of a moved k places to the left, or right if k is negative."""
    array, shift = expand(numeric(a), whole_numbers(real(places)))
    bits = whole_numbers(array, signed=array.dtype.kind == "i")
    distance = np.minimum(np.abs(shift), 64).astype(bits.dtype)
    return np.where(shift > 0, bits << distance, bits >> distance).astype(array.dtype)


@builtin("xor")
def exclusive_or(a: Value, b: Value) -> Value:
    """tf = xor(a, b): true where just one of the two is."""
    return np.logical_xor(*expand(logical(a), logical(b)))


@builtin("hypot")
def hypotenuse(a: Value, b: Value) -> Value:
    """c = hypot(a, b): sqrt(abs(a)^2 + abs(b)^2), without overflow."""
    x, y = expand(arguments.floating(a), arguments.floating(b))
    return in_precision_of(np.hypot(np.abs(x), np.abs(y)), x, y)


@builtin("pow2")
def power_of_two(x: Value, exponent: Value = None) -> Value:
    """y = pow2(x): 2.^x. pow2(f, e) is f.*2.^e."""
    if exponent is None:
        return 2 ** arguments.floating(x)
    fraction, power = expand(real(x), real(exponent))
    return in_precision_of(fraction * 2 ** np.trunc(power), fraction, power)


@builtin("complex", raw=True)
def make_complex(a: Value, b: Value = None) -> Value:
    """z = complex(a, [b]): a + b*i, complex even where b is zero."""
    if b is None and numeric(a).dtype.kind == "c":
        return a
    x, y = expand(real(a, "complex: Each part"), real(b if b is not None else 0.0, "complex: b"))
    result = np.empty(np.broadcast_shapes(x.shape, y.shape), complex)
    result.real, result.imag = x, y
    result = in_precision_of(result, x, y)
    return normalize(result) if result.size == 0 else _scalar_if_double(result)


def _scalar_if_double(array: Array) -> Value:
    return array.item() if array.size == 1 and array.dtype.char == "D" else array


@builtin("cart2pol", outputs=2)
def to_polar(a: Value, b: Value) -> Value:
    """[theta, rho] = cart2pol(x, y): polar coordinates, in radians."""
    x, y = expand(real(a), real(b))
    return np.arctan2(y, x), np.hypot(x, y)


@builtin("pol2cart", outputs=2)
def from_polar(angle: Value, radius: Value) -> Value:
    """[x, y] = pol2cart(theta, rho): Cartesian coordinates."""
    theta, rho = expand(real(angle), real(radius))
    return rho * np.cos(theta), rho * np.sin(theta)
