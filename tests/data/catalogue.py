"""Writes catalogue.json, which has rows of x and the CDF: python3 catalogue.py > catalogue.json

The names and the arguments are read from tests/catalogue. The families come from scipy.stats, and the unusual formulas
from quadrature or sums. A count k stands as k + 1/2.
"""

import json
import re

import numpy as np
from numpy import arctan, cos, cosh, exp, inf, log, log1p, pi, sin, sinh, sqrt
from scipy import integrate, optimize, special, stats

TAILS = [1e-5, 1e-4, 1e-3, 0.01]
LEVELS = TAILS + [i / 20 for i in range(1, 20)] + [1 - p for p in reversed(TAILS)]
# The number of its terms is written out in the formula.
FIXED = {"irwinhall": [4]}


def spread(*centres):
    """Places at many distances from some points, between which quadrature is easy."""
    steps = [sign * 10 ** (power / 4) for power in range(-12, 17) for sign in (-1, 1)]
    return [centre + step for centre in centres for step in [0] + steps]


def sinc_squared(a):
    wave = lambda x: a * (pi / 2 + special.sici(2 * a * x)[0] - sin(a * x) ** 2 / (a * x))
    return lambda x: (wave(x) + sqrt(pi) * special.ndtr(sqrt(2) * x)) / (a * pi + sqrt(pi))


def gumbel_copula(u, t):
    def cdf(v):
        total = (-log(u)) ** t + (-log(v)) ** t
        return exp(-(total ** (1 / t))) * total ** (1 / t - 1) * (-log(u)) ** (t - 1) / u

    return cdf


def joe(u, t):
    a = (1 - u) ** t
    return lambda v: (a + (1 - a) * (1 - v) ** t) ** (1 / t - 1) * (1 - u) ** (t - 1) * (1 - (1 - v) ** t)


def plackett(u, t):
    root = lambda v: sqrt((1 + (t - 1) * (u + v)) ** 2 - 4 * t * (t - 1) * u * v)
    return lambda v: 0.5 - 0.5 * (1 + (t - 1) * u - (t + 1) * v) / root(v)


# Each gives the ends of the support, the places of its features, and the density.
DENSITIES = {
    # scipy's own quantiles of this one meet a NaN.
    "norminvgauss": lambda a, b: (-99, 99, [0], stats.norminvgauss(a, b).pdf),
    "root_less_x": lambda a: (0, inf, [0], lambda x: (sqrt(x * x + 1) + x) ** -a),
    "angle_left": lambda a: (0, inf, [0], lambda x: arctan(1 / x) ** a),
    "tanh_left": lambda a: (-99, 99, [0], lambda x: special.expit(-2 * a * x) * special.expit(2 * x) * (2 + cos(x))),
    "odds_left": lambda a: (0, 200, [0], lambda x: sqrt((1 + x) / (1 + x + exp(a * x)))),
    "ratio_left": lambda c: (0, inf, [0], lambda x: (1 + x) / (1 + x + x**c) * log1p(x)),
    "horseshoe_bound": lambda t: (-inf, inf, [0], lambda x: log1p(2 * t * t / (x * x)) / (1 + abs(x))),
    "slash": lambda s: (-inf, inf, [0], lambda x: -np.expm1(-x * x / (2 * s * s)) / (x * x) * (2 + arctan(x))),
    "rippled_pole": lambda p: (-1, 1, [0], lambda x: abs(x) ** -p * (2 + sin(5 * x))),
    "moved_pole": lambda m, p: (-40, 40, [m], lambda x: abs(x - m) ** -p * exp(-x * x / 2)),
    "pendulum": lambda c: (-sqrt(c), sqrt(c), [-sqrt(c), sqrt(c)], lambda x: (2 + x) / sqrt(c - x * x)),
    "sine_pole": lambda p: (0, pi, [0, pi], lambda x: sin(x) ** -p),
    "product_normal": lambda r: (-99, 99, [0], lambda x: exp(r * x) * special.k0(abs(x))),
    "variance_gamma": lambda l, b: (-99, 99, [0], lambda x: abs(x) ** (l - 0.5) * special.kv(l - 0.5, abs(x)) * exp(b * x)),
    "k_distribution": lambda a, b: (0, 999, [0], lambda x: x ** ((a + b) / 2 - 1) * special.kv(a - b, 2 * sqrt(a * b * x))),
    "hoyt": lambda q: (0, 40, [0], lambda x: x * exp(-(1 + q * q) * x * x / 2) * special.i0e((1 - q**4) * x * x / (4 * q * q))),
    "bessel_tail": lambda a: (0, 1e8, [0, 1e4, 1e6], lambda x: special.ive(a, x) / (1 + x) ** 2),
    "gamma_residual": lambda a: (0, 56, [0], lambda x: special.gammaincc(a, x) * (1 + sin(x) ** 2)),
    "sinh_arcsinh": lambda e, d: (
        -1e4,
        1e4,
        [0],
        lambda x: cosh(d * np.arcsinh(x) - e) * exp(-0.5 * sinh(d * np.arcsinh(x) - e) ** 2) / sqrt(1 + x * x),
    ),
    "three_lines": lambda g: (
        -inf,
        inf,
        [-4, 30],
        lambda x: 1 / ((x + 4) ** 2 + g * g) + 2 / (x * x + 1) + 0.5 / ((x - 30) ** 2 + g * g),
    ),
    "pseudo_voigt": lambda w: (-inf, inf, [0], lambda x: w / (1 + x * x) + (1 - w) * 2 ** (-x * x)),
    "far_island": lambda m: (m - 2, m + 2, [m], lambda x: 1 + sin(x) ** 2),
    "stairs": lambda r: (0, 80, range(80), lambda x: exp(-r * np.floor(x)) * (1 + x)),
    "broken_power": lambda a, b: (0, inf, [0, 1], lambda x: min(x ** (1 - a), x**-b) * (2 + exp(-x))),
    "tsallis": lambda q, t: (
        0,
        inf,
        [0],
        lambda p: p * sqrt(p * p + 0.02) * (1 + (q - 1) * sqrt(p * p + 0.02) / t) ** (-q / (q - 1)),
    ),
    "fermi_dirac": lambda m: (0, 99, [0, m], lambda x: x * sqrt(x * x + 1) * special.expit(m - sqrt(x * x + 1))),
    "nfw": lambda c: (0, inf, [0], lambda x: (log1p(x) - x / (1 + x)) / (x * x * (1 + x / c))),
    "log_tail": lambda a: (0, inf, [0], lambda x: log(2 + x) ** 3 / (1 + x) ** a),
}
CDFS = {
    "sinc_squared": lambda a: (-1e6, 1.1e6, sinc_squared(a)),
    "clayton": lambda u, t: (1e-9, 1, lambda v: u ** (-t - 1) * (u**-t + v**-t - 1) ** (-1 / t - 1)),
    "frank": lambda u, t: (
        0,
        1,
        lambda v: exp(-t * u) * np.expm1(-t * v) / (np.expm1(-t) + np.expm1(-t * u) * np.expm1(-t * v)),
    ),
    "gumbel_copula": lambda u, t: (1e-12, 1, gumbel_copula(u, t)),
    "joe": lambda u, t: (0, 1, joe(u, t)),
    "plackett": lambda u, t: (0, 1, plackett(u, t)),
}
# Each gives the first and the last integer that matters, the masses, and the sum of those on each side beyond.
MASSES = {
    "generalised_poisson": lambda t, l: (0, 9999, lambda k: exp((k - 1) * log(t + l * k) - l * k - special.gammaln(k + 1)), 0),
    "borel": lambda m: (1, 99999, lambda k: exp((k - 1) * log(m * k) - m * k - special.gammaln(k + 1)), 0),
    "catalan": lambda p: (0, 400, lambda k: special.comb(2 * k, k) / (k + 1) * (p * (1 - p)) ** k, 0),
    "extra_zeros": lambda z, m: (0, 999, lambda k: z * (k == 0) + (1 - z) * stats.poisson.pmf(k, m), 0),
    "two_poissons": lambda a, b: (0, 9999, lambda k: stats.poisson.pmf(k, a) + stats.poisson.pmf(k, b), 0),
    "mostly_even": lambda r: (-999, 999, lambda k: (3 - 2 * (k % 2)) * exp(-r * abs(k)), 0),
    "whole_cauchy": lambda m, s: (-(10**6), 10**6, lambda k: 1 / ((k - m) ** 2 + s * s), 1e-6),
    "u_shaped": lambda n, a, b: (0, n, lambda k: stats.betabinom.pmf(k, n, a, b), 0),
    "mandelbrot": lambda q, s: (1, 10**6, lambda k: (k + q) ** -s * exp(-1e-4 * k), 0),
}


def by_cdf(lower, upper, cdf):
    places = [optimize.brentq(lambda x: cdf(x) - p, lower, upper, xtol=1e-14) for p in LEVELS]
    return [(x, cdf(x)) for x in places]


def by_density(lower, upper, centres, density):
    edges = sorted({lower, upper} | {x for x in (spread(*centres) if len(centres) < 9 else centres) if lower < x < upper})

    def mass(a, b):
        if np.isinf(a) or np.isinf(b):
            start = b if np.isinf(a) else a
            return integrate.quad(lambda t: density(start * exp(t)) * abs(start) * exp(t), 0, 200, limit=200)[0]
        return integrate.quad(density, a, b, epsabs=1e-11, epsrel=1e-10, limit=200)[0]

    sums = np.cumsum([mass(a, b) for a, b in zip(edges, edges[1:])])
    return [(x, p) for x, p in zip(edges[1:], sums / sums[-1]) if 1e-6 < p < 1 - 1e-6]


def by_masses(first, last, masses, beyond):
    counts = np.arange(first, last + 1, dtype=float)
    sums = beyond + np.cumsum(masses(counts))
    sums /= sums[-1] + beyond
    picked = np.searchsorted(sums, LEVELS)
    return [(counts[i] + 0.5, sums[i]) for i in np.unique([picked, picked + 1]) if i < len(counts)]


def by_scipy(name, arguments):
    family = getattr(stats, name.split("__")[0])
    law = family(*FIXED.get(name, arguments))
    shift = 0.5 if isinstance(family, stats.rv_discrete) else 0.0
    return [(x + shift, law.cdf(x)) for x in np.unique(law.ppf(LEVELS))]


def rows(name, arguments):
    for formulas, method in [(DENSITIES, by_density), (CDFS, by_cdf), (MASSES, by_masses)]:
        if name in formulas:
            return method(*formulas[name](*arguments))
    return by_scipy(name, arguments)


lines = []
for file in ["families.rs", "unusual.rs"]:
    for name, parameters in re.findall(r"^    (\w+)\(([^)]*)\) (?:->|\{)", open(f"../catalogue/{file}").read(), re.M):
        found = rows(name, [json.loads(value) for value in re.findall(r"= ([-\d.]+)", parameters)])
        short = [[float(f"{x:.13g}"), float(f"{p:.9g}")] for x, p in found]
        lines.append(f"{json.dumps(name)}: {json.dumps([row for row in short if 0 < row[1] < 1])}")
print("{\n" + ",\n".join(lines) + "\n}")
