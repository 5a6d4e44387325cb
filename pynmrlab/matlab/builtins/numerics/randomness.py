"""Random numbers and probability distributions."""

from __future__ import annotations

import secrets
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.constructors import FLOAT_CLASSES, shape_and_class
from pynmrlab.matlab.builtins.numerics.lanes import column, flat, real
from pynmrlab.matlab.classes import convert, numeric
from pynmrlab.matlab.errors import UnsupportedError
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.operators import expand
from pynmrlab.matlab.values import NUMERIC_CLASSES, Value, is_text

if TYPE_CHECKING:
    from pynmrlab.matlab.interpreter import Interpreter

_SEED_ZERO = 5489
_WORDS = 624


class Generator:
    """MATLAB's Mersenne Twister, seeded as MATLAB seeds it, so `rand` gives the same numbers."""

    def __init__(self) -> None:
        self.restart(0)

    def restart(self, seed: int) -> None:
        self.seed = seed
        self.stream = np.random.RandomState(seed or _SEED_ZERO)

    def uniform(self, shape: tuple[int, ...]) -> Array:
        return self.stream.random_sample(shape[::-1]).T

    def settings(self) -> dict[str, Value]:
        _, words, position, *_ = self.stream.get_state()
        state = column(np.append(words, position).astype(np.uint32))
        return {"Type": "twister", "Seed": np.array([[self.seed]], np.uint32), "State": state}

    def restore(self, settings: dict[str, Value]) -> None:
        state = flat(numeric(settings.get("State", 0.0)))
        if state.size != _WORDS + 1 or not 0 <= state[-1] <= _WORDS:
            raise arguments.refusal("The settings", "what rng gave", settings)
        self.seed = arguments.integer(settings.get("Seed", 0.0), "The seed")
        self.stream.set_state(("MT19937", state[:-1].astype(np.uint32), int(state[-1]), 0, 0.0))


@builtin("rng")
def control(
    seed: Value = None, kind: Value = "twister", *, nargout: int, interpreter: Interpreter
) -> Value:
    """s = rng([seed, 'default', 'shuffle' or s]): seeds the random numbers; s is their state."""
    generator = interpreter.state(Generator)
    before = generator.settings()
    arguments.choice(kind, ["twister"], "The generator")
    if isinstance(seed, dict):
        generator.restore(seed)
    elif is_text(seed):
        shuffle = arguments.choice(seed, ["default", "shuffle"]) == "shuffle"
        generator.restart(secrets.randbits(32) if shuffle else 0)
    elif seed is not None:
        generator.restart(arguments.integer(seed, "The seed", least=0))
    return before if nargout or seed is None else None


def _drawn(name: str, what: str, draw: Callable[[Generator, Any], Array]) -> Callable[..., Value]:
    def compute(*sizes: Value, interpreter: Interpreter) -> Value:
        generator = interpreter.state(Generator)
        if len(sizes) == 2 and isinstance(sizes[0], str) and sizes[0] != "like":
            kind = arguments.choice(sizes[0], ["seed", "state", "twister"])
            if kind != "twister" or name != "rand":
                interpreter.warn(
                    f"{name}('{kind}', n) acts as rng(n): the numbers are not MATLAB's.",
                    "pynmrlab:oldGenerator",
                )
            generator.restart(int(abs(arguments.scalar(sizes[1], "The seed"))) % 2**32)
            return None
        if sizes and isinstance(sizes[0], str) and sizes[0] in ("seed", "state", "twister"):
            raise UnsupportedError(f"{name}('{sizes[0]}')", "Use s = rng.")
        shape, class_name = shape_and_class(sizes, FLOAT_CLASSES)
        return draw(generator, shape).astype(class_name, copy=False)

    return builtin(name, help=f"x = {name}([m, n, ...]): {what}.")(compute)


def _normal(generator: Generator, shape: tuple[int, ...]) -> Array:
    from scipy.special import ndtri

    # Drawn by inversion, which leaves no state beside the Twister's for `rng` to save.
    return np.asarray(ndtri(np.maximum(generator.uniform(shape), 2.0**-54)))


_DRAWN = (
    _drawn("rand", "random numbers, even between 0 and 1", Generator.uniform),
    _drawn("randn", "normal random numbers, of mean 0 and variance 1", _normal),
)


@builtin("randi")
def random_integers(limits: Value, *sizes: Value, interpreter: Interpreter) -> Value:
    """x = randi(high or [low high], [m, n, ...]): random whole numbers."""
    ends = [1, *arguments.integers(limits, "The limits")]
    if len(ends) not in (2, 3) or ends[-2] > ends[-1]:
        raise arguments.refusal("The limits", "a positive number or [low high]", limits)
    shape, class_name = shape_and_class(sizes, NUMERIC_CLASSES)
    numbers = interpreter.state(Generator).uniform(shape) * (ends[-1] - ends[-2] + 1)
    return convert(ends[-2] + np.floor(numbers), class_name)


@builtin("randperm")
def random_order(count: Value, chosen: Value = None, *, interpreter: Interpreter) -> Value:
    """p = randperm(n, [k]): the numbers 1 to n, or k of them, in random order."""
    n = arguments.integer(count, "n", least=0)
    k = n if chosen is None else arguments.integer(chosen, "k", least=0)
    if k > n:
        raise arguments.refusal("k", f"at most {n}", chosen)
    check_size((1, n))
    return np.argsort(interpreter.state(Generator).uniform((n,)))[:k] + 1.0


def _standardised(x: Value, mean: Value, sigma: Value) -> tuple[Array, Array]:
    offset, scale = expand(np.subtract(*expand(real(x), real(mean))), real(sigma))
    scale = np.where(scale < 0, np.nan, scale)
    return offset / scale, scale


@builtin("normpdf")
def normal_density(x: Value, mean: Value = 0.0, sigma: Value = 1.0) -> Value:
    """y = normpdf(x, [mu], [sigma]): the normal density."""
    z, scale = _standardised(x, mean, sigma)
    return np.exp(-(z**2) / 2) / (scale * np.sqrt(2 * np.pi))


@builtin("normcdf")
def normal_probability(x: Value, mean: Value = 0.0, sigma: Value = 1.0) -> Value:
    """p = normcdf(x, [mu], [sigma]): the normal probability of a value below x."""
    from scipy.special import ndtr

    return ndtr(_standardised(x, mean, sigma)[0])


@builtin("norminv")
def normal_quantile(p: Value, mean: Value = 0.0, sigma: Value = 1.0) -> Value:
    """x = norminv(p, [mu], [sigma]): the inverse of normcdf."""
    from scipy.special import ndtri

    return np.add(*expand(np.multiply(*expand(ndtri(real(p)), real(sigma))), real(mean)))


@builtin("tcdf")
def student_probability(x: Value, freedom: Value) -> Value:
    """p = tcdf(x, df): the probability of a value below x in Student's t distribution."""
    from scipy.special import stdtr

    return stdtr(*expand(real(freedom), real(x)))


@builtin("tinv")
def student_quantile(p: Value, freedom: Value) -> Value:
    """x = tinv(p, df): the inverse of tcdf."""
    from scipy.stats import t

    share, degrees = expand(real(p), real(freedom))
    x = t.ppf(share, degrees)
    # Older SciPy stops at eleven digits, and one step of Newton's method gives the rest.
    step = (t.cdf(x, degrees) - share) / t.pdf(x, degrees)
    return x - np.where(np.isfinite(step), step, 0)
