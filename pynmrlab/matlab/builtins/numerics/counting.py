"""Combinations and prime numbers."""

import itertools
import math

import numpy as np

from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.numerics.lanes import flat, real
from pynmrlab.matlab.builtins.numerics.pairwise import whole_numbers
from pynmrlab.matlab.classes import convert, numeric
from pynmrlab.matlab.limits import check_size
from pynmrlab.matlab.values import Value, class_of, from_array, is_numeric, to_array

_LARGEST_FACTORIAL = 170
# Choosing more than this from at least twice as many overflows a double.
_MOST_CHOSEN = 1000


def _combinations(n: int, k: int) -> float:
    if k <= n and min(k, n - k) > _MOST_CHOSEN:
        return math.inf
    count = math.comb(n, k)
    return float(count) if count.bit_length() < 1024 else math.inf


@builtin("factorial")
def factorial(n: Value) -> Value:
    """f = factorial(n): 1*2*...*n."""
    table = [float(math.factorial(k)) for k in range(_LARGEST_FACTORIAL + 1)]
    places = np.minimum(whole_numbers(real(n), signed=False), _LARGEST_FACTORIAL + 1)
    return convert(np.array([*table, np.inf])[places], class_of(numeric(n)))


@builtin("nchoosek")
def choose(items: Value, count: Value) -> Value:
    """c = nchoosek(n, k): the binomial coefficient; of a vector, each choice of k in a row."""
    k = arguments.integer(count, "k", least=0)
    elements = flat(to_array(items))
    if elements.size == 1 and is_numeric(items):
        return _combinations(arguments.integer(items, "n", least=k), k)
    rows = _combinations(elements.size, k)
    check_size((rows, k), 64)
    places = np.array(list(itertools.combinations(range(elements.size), k)), int)
    return from_array(elements[places.reshape(int(rows), k)], items)


@builtin("perms")
def permutations(items: Value) -> Value:
    """P = perms(v): every order of the elements, one in each row."""
    elements = flat(to_array(items))
    check_size((math.factorial(min(elements.size, 20)), elements.size), 64)
    places = np.array(list(itertools.permutations(range(elements.size)[::-1])), int)
    return from_array(elements[places], items)


@builtin("primes")
def primes(limit: Value) -> Value:
    """p = primes(n): the prime numbers up to n."""
    last = max(math.floor(arguments.scalar(limit)), 1)
    check_size((1, last), 1)
    sieve = np.ones(last + 1, bool)
    sieve[:2] = False
    for divisor in range(2, math.isqrt(last) + 1):
        if sieve[divisor]:
            sieve[divisor**2 :: divisor] = False
    return np.flatnonzero(sieve).astype(float)


@builtin("isprime")
def is_prime(x: Value) -> Value:
    """tf = isprime(x): which elements are prime numbers."""
    numbers = whole_numbers(real(x), signed=False)
    result = numbers > 1
    for divisor in map(int, primes(math.sqrt(numbers.max(initial=0)))):
        result &= (numbers % divisor != 0) | (numbers == divisor)
    return result


@builtin("factor")
def prime_factors(x: Value) -> Value:
    """f = factor(n): the prime factors of n."""
    rest, factors = arguments.integer(x, least=0), []
    for divisor in map(int, primes(math.sqrt(rest))):
        while rest % divisor == 0:
            factors.append(divisor)
            rest //= divisor
    return np.array(factors if factors and rest == 1 else [*factors, rest], float)
