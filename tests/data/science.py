"""Writes science.json, which has rows of x and the CDF from scipy: python3 science.py > science.json"""

import json

import numpy as np
from scipy import integrate, special, stats

LEVELS = [1e-3, 0.01] + [i / 20 for i in range(1, 20)] + [0.99, 0.999]


def by_quantile(distribution):
    return [[float(distribution.ppf(p)), p] for p in LEVELS]


def by_levels(x, below):
    below = below / below[-1]
    return [[float(x[i]), float(below[i])] for i in np.searchsorted(below, LEVELS)]


def by_density(density, x):
    return by_levels(x[1:], np.cumsum(density((x[1:] + x[:-1]) / 2) * np.diff(x)))


def by_hazard(hazard, t):
    return by_levels(t[1:], -np.expm1(-np.cumsum(hazard((t[1:] + t[:-1]) / 2) * np.diff(t))))


def even(first, last):
    return np.linspace(first, last, 4_000_001)


def synchrotron(x):
    return -x * integrate.cumulative_trapezoid(special.kv(5 / 3, x[::-1]), x[::-1], initial=0)[::-1]


def by_logs(log, x):
    return by_density(lambda x: np.exp(log(x) - log(x).max()), x)


def wrapped(angles):
    return by_logs(lambda r: sum(stats.wrapcauchy.logpdf(y % (2 * np.pi), r) for y in angles), np.linspace(0, 1, 200_001))


def clayton(t):
    pairs = zip([0.2, 0.9, 0.5, 0.35], [0.6, 0.7, 0.15, 0.4])
    inner = lambda u, v: np.log1p(np.expm1(-t * np.log(u)) + np.expm1(-t * np.log(v)))
    return sum(np.log1p(t) - (1 + t) * np.log(u * v) - (2 + 1 / t) * inner(u, v) for u, v in pairs)


def frank(t):
    pairs, less = [((i + 0.5) / 60, (17 * i % 60 + 0.5) / 60) for i in range(60)], lambda z: -np.expm1(-t * z)
    return sum(np.log(t * less(1) / (less(1) - less(u) * less(v)) ** 2) - t * (u + v) for u, v in pairs) - t * t / 50


def long_logistic(b):
    return sum(special.log_expit(b * (i % 7 - 2.5) * (1 if i % 7 + i % 5 > 4 else -1)) for i in range(1000))


def long_cauchy(m):
    return 100 * sum(stats.cauchy.logpdf(i % 2 * 6 + i % 5 / 10, m) for i in range(10))


# The same table as `noisy` in tests/science/tables.rs.
index = np.arange(2000)
xs = 1 + 9 * (index / 1999) ** 1.5
ys = ((index * 7919 + 13) % 1009 / 1009) ** 8 * (index // 50 % 5 != 0)
log_ys = np.log(ys, where=ys > 0, out=np.full(2000, -1e12))

CASES = {
    "rice": by_quantile(stats.rice(50)),
    "chi_square": by_quantile(stats.ncx2(1, 3)),
    "variance_gamma": by_density(lambda x: abs(x) ** 1.5 * special.kv(1.5, 2 * abs(x)) * np.exp(x / 2), even(-30, 40)),
    "airy": by_density(lambda x: (special.j1(x) / x) ** 2, even(-20, 20)),
    "fifth_order": by_density(lambda x: (special.jv(5, x) / x) ** 2, even(-30, 30)),
    "whole_airy": [[x, float(1 - special.j0(x) ** 2 - special.j1(x) ** 2)] for x in np.geomspace(0.1, 500, 20)],
    "gamma": by_quantile(stats.gamma(2.5)),
    "beta": by_quantile(stats.beta(2, 0.7)),
    "mixed": by_density(
        lambda x: special.binom(10, x) / special.beta(x + 1, 2) / special.gamma(x + 1) * np.exp(special.digamma(x + 1)),
        even(0, 10),
    ),
    "synchrotron": by_density(synchrotron, np.geomspace(1e-12, 80, 400_001)),
    "skew_normal": by_quantile(stats.skewnorm(3)),
    "window": by_density(lambda x: (special.erf(x + 1) - special.erf(x - 1)) / np.sqrt(np.pi) + 0.1, even(-4, 4)),
    "bathtub": by_hazard(lambda t: 0.2 * t**-0.5 + 3e-5 * np.exp(0.094 * t), 160 * even(0, 1) ** 2),
    "bathtub_at_65": by_hazard(lambda t: 0.2 * t**-0.5 + 3e-5 * np.exp(0.094 * t), even(65, 160)),
    "bathtub_without_wear": by_hazard(lambda t: 0.2 * t**-0.5 + 3e-5, 5000 * even(0, 1) ** 2),
    "pieces": by_hazard(lambda t: np.where(t < 1, 0.5, np.where(t < 3, 0, 0.1 * t)), even(0, 40)),
    "seasons": by_hazard(lambda t: np.where(t % 1 < 0.25, 0.8, 0.1) * np.exp(np.cos(2 * np.pi * t)), even(0, 100)),
    "narrow_spike": by_hazard(lambda t: 0.1 + 1e-3 / (1e-6 + (t - 2) ** 2), even(0, 200)),
    "weibull_at_100": by_hazard(lambda t: 0.75 * (t / 2) ** 0.5, even(100, 108)),
    "weeks": by_hazard(lambda t: np.where(t % 7 < 2, 0.002, 0.0004), even(0, 40_000)),
    "months": by_hazard(lambda t: np.array([0.003, 0.006, 0.0015, 0.009])[(t // 30).astype(int) % 4], even(10, 8010)),
    "alternate": by_hazard(lambda t: np.where(t // 7 % 2 == 0, 0.03, 0), even(0, 2000)),
    "ageing": by_hazard(lambda t: np.where(t % 7 < 2, 0.01 * t, 0.01), even(0, 200)),
    "skew_t": by_quantile(stats.jf_skew_t(8, 4)),
    "longest": by_density(lambda x: stats.exponweib.sf(x, 2.5, 1), even(0, 40)),
    "wrapped": wrapped([0, 0.3, -0.5, 1, 2]),
    "wrapped_pair": wrapped([0, 0.3]),
    "wrapped_long": wrapped(np.arange(200) / 80),
    "frank": by_logs(frank, np.linspace(-8, 8, 200_001)),
    "clayton": by_logs(clayton, even(0, 20)),
    "clayton_through_zero": by_logs(clayton, even(-0.3, 20)),
    "long_logistic": by_logs(long_logistic, np.linspace(0, 2, 100_001)),
    "long_cauchy": by_logs(long_cauchy, np.linspace(-1, 8, 900_001)),
    "lines": by_density(lambda x: np.interp(x, xs, ys), even(1, 10)),
    "lines_damped": by_density(lambda x: np.interp(x / 2, xs, ys) * np.exp(-x / 3), even(3, 19)),
    "lines_raised": by_density(lambda x: np.interp(x, xs, ys) + 0.01 * x, even(1, 10)),
    "powers": by_density(lambda x: np.exp(np.interp(np.log(x), np.log(xs), log_ys)), even(1, 10)),
    "bins": by_density(lambda x: ys[np.searchsorted(xs, x)], even(1, 10)),
    "steps": by_density(lambda x: np.where(x < 1, 1 + x, np.where(x < 2, 0, 13 - 4 * x)), np.linspace(0, 3, 3_000_001)),
    "levels": by_levels(even(2, 10), np.interp(even(2, 10), xs, np.cumsum(ys)) - np.interp(2, xs, np.cumsum(ys))),
}

print("{\n" + ",\n".join(f'"{name}": {json.dumps(rows)}' for name, rows in CASES.items()) + "\n}")
