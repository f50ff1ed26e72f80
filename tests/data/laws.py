"""Writes laws.json, which has rows of x, the CDF and the density from scipy: python3 laws.py > laws.json

The arguments are those of tests/laws/textbook.rs, on both sides of every threshold of the algorithms. A count k stands
as k + 1/2, and has no density.
"""

import contextlib
import json

import numpy as np
from scipy import special, stats

TAILS = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01]
LEVELS = TAILS + [i / 20 for i in range(1, 20)] + [1 - p for p in reversed(TAILS)]


def pert(lo, mode, hi):
    return stats.beta(1 + 4 * (mode - lo) / (hi - lo), 1 + 4 * (hi - mode) / (hi - lo), lo, hi - lo)


REALS = {
    "Normal": (stats.norm, [[1.5, 2], [-1e9, 0.1], [0, 1e-50], [3e70, 1e70]]),
    "LogNormal": (lambda m, s: stats.lognorm(s, scale=np.exp(m)), [[0.5, 0.8], [-300, 20], [0, 1e-6]]),
    "Exponential": (lambda r: stats.expon(scale=1 / r), [[2.5], [1e-55], [1e65]]),
    "Cauchy": (stats.cauchy, [[-1, 0.3]]),
    "Gamma": (
        lambda k, s: stats.gamma(k, scale=s),
        [[0.004, 1e50], [0.05, 1], [0.5, 2], [0.999999, 1], [1, 1], [1.000001, 3], [1.7, 1], [30, 0.1], [2e4, 1], [1e13, 1]],
    ),
    "ChiSquared": (stats.chi2, [[1], [7]]),
    "Beta": (stats.beta, [[0.004, 1], [0.3, 0.5], [0.7, 4], [4, 0.9], [1, 1], [2, 5], [1e5, 3e5]]),
    "Pert": (pert, [[-1, 0.5, 3], [2, 2, 5], [2, 5, 5]]),
    "Fisher": (stats.f, [[3, 7], [0.8, 1.5], [40, 0.2]]),
    "Student": (stats.t, [[0.13], [1], [1.99], [2], [5], [1e9]]),
    "Triangular": (lambda a, c, b: stats.triang((c - a) / (b - a), a, b - a), [[-1, 0.5, 3], [2, 2, 5], [2, 5, 5]]),
    "Pareto": (lambda m, a: stats.pareto(a, scale=m), [[2, 3], [1, 0.07], [1, 0.06], [5, 1e6]]),
    "Weibull": (lambda k, s: stats.weibull_min(k, scale=s), [[1.5, 2], [0.02, 1e50], [1, 1], [2, 3], [500, 1]]),
    "Frechet": (lambda m, s, a: stats.invweibull(a, m, s), [[1, 2, 3], [0, 1, 0.07], [0, 1, 1], [0, 1, 2]]),
    "Gumbel": (stats.gumbel_r, [[3, 0.5]]),
    "SkewNormal": (lambda m, s, a: stats.skewnorm(a, m, s), [[1, 2, 3], [0, 1, 0], [0, 1, -40]]),
    "InverseGaussian": (lambda m, s: stats.invgauss(m / s, scale=s), [[1, 3], [50, 0.01], [0.1, 500]]),
    "NormalInverseGaussian": (stats.norminvgauss, [[2, 0.5], [0.5, -0.4], [30, 0]]),
}


def zipf(n, s):
    def cdf(k):
        if n <= 1e6:
            sums = np.cumsum(np.arange(1, n + 1) ** -float(s))
            return sums[k - 1] / sums[-1]
        return (special.zeta(s, 1) - special.zeta(s, k + 1)) / (special.zeta(s, 1) - special.zeta(s, n + 1))

    return cdf


COUNTS = {
    "Poisson": (lambda m: stats.poisson(m).cdf, [[m] for m in [1e-3, 0.03125, 0.97, 1, 4.51, 15.999, 16, 23.5, 1e3, 1e11]]),
    "Binomial": (
        lambda n, p: stats.binom(n, p).cdf,
        [[1, 0.3], [10, 0.5], [30, 0.5], [31, 0.5], [25, 0.93], [159, 0.0999], [160, 0.1], [1000, 0.7], [1e11, 1e-10], [1e12, 0.4]],
    ),
    "Geometric": (lambda p: lambda k: -np.expm1((k + 1) * np.log1p(-p)), [[0.999], [0.3], [1e-6], [2e-11], [1e-17]]),
    "Hypergeometric": (
        lambda total, marked, n: stats.hypergeom(int(total), int(marked), int(n)).cdf,
        [[5, 2, 3], [50, 40, 35], [60, 30, 30], [64, 32, 32], [1000, 20, 700], [5000, 4000, 1500], [1e7, 3000, 9000], [1e7, 7000, 9000]],
    ),
    "Zipf": (zipf, [[2, 1], [6, 2], [7, 0.5], [50, 0], [1000, 1], [1000, 0.995], [1e5, 0.3], [100, 9], [1e18, 1.05]]),
    "Zeta": (lambda s: lambda k: 1 - special.zeta(s, k + 1) / special.zeta(s, 1), [[1.65], [2], [3.5], [10]]),
}


def of_reals(law):
    places = []
    for p in LEVELS:
        # Some of scipy's quantiles are searches, which fail far out.
        with contextlib.suppress(RuntimeError, ValueError):
            places.append(law.ppf(p) if p < 0.5 else law.isf(1 - p))
    lower, upper = law.support()
    # Floats must resolve a place, and its distance from an end.
    kept = [x for x in np.unique(places) if abs(x) < 1e300 and min(x - lower, upper - x) > max(1e-9 * abs(x), 1e-300)]
    return [[x, law.cdf(x), law.pdf(x)] for x in kept]


def of_counts(cdf, first, last):
    def quantile(p):
        low, high = first, last
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if cdf(middle) < p else (low, middle)
        return low

    return [[k + 0.5, cdf(k), 0] for k in sorted({quantile(p) for p in LEVELS})]


cases = [(name, arguments, of_reals(law(*arguments))) for name, (law, sets) in REALS.items() for arguments in sets]
for name, (law, sets) in COUNTS.items():
    for arguments in sets:
        last = min(arguments[1:]) if name == "Hypergeometric" else arguments[0] if name in ("Binomial", "Zipf") else 9e18
        cases.append((name, arguments, of_counts(law(*arguments), int(name in ("Zipf", "Zeta")), int(last))))

rounded = lambda row: [float(row[0]), float(f"{row[1]:.13g}"), float(f"{row[2]:.11g}")]
lines = [json.dumps({"law": name, "arguments": arguments, "points": [rounded(row) for row in rows]}) for name, arguments, rows in cases]
print("[\n" + ",\n".join(lines) + "\n]")
