"""The Landau density and the Voigt profile, by mpmath.

python3 lines.py > lines.txt writes the references; python3 lines.py fit prints the constants of `special/landau.rs`.
"""

import sys

from mpmath import chebyfit, erfc, exp, findroot, log, mp, mpc, mpf, pi, quad, sin, sqrt, tan

mp.dps = 34
EDGES, TERMS = [0, 1 / 128, 1 / 32, 1 / 8, 5 / 16, 5 / 8, 3 / 4, 27 / 32, 29 / 32, 61 / 64, 63 / 64, 1], 18


def landau(x, orders=3):
    """ln φ(x) + e^(−1 − x), and the first two derivatives of ln φ."""
    if x > 0:
        # Landau's own integral, in units of its width.
        y = 1 + x
        term = lambda t, k: (-t) ** k * exp(-t / y * (log(t / y) + x)) * sin(pi * t / y) * y / pi
        m = [quad(lambda t: term(t, k), [0, 1, 4, 12, 30, 70, 160]) / y ** (2 + k) for k in range(orders)]
        value = log(m[0]) + exp(-1 - x)
        return [value] + ([m[1] / m[0], m[2] / m[0] - (m[1] / m[0]) ** 2] if orders > 1 else [])
    # The same along the path of steepest descent, where nothing oscillates.
    least = exp(-1 - x)
    width = min(1, least**-0.5)
    places = [k * width for k in (0, 1, 2, 2.5, 5, 9) if k * width < 3] + [min(pi - 0.02, 15 * width)]
    with mp.workdps(mp.dps + 20):
        size = lambda a: exp(-x - a / tan(a)) * a / sin(a)
        term = lambda w, k: w * exp(exp(-1 - x) - w) * [1, w - 1, w * w - 3 * w + 1][k]
        m = [quad(lambda a: term(size(a), k), places, method="gauss-legendre") / pi for k in range(orders)]
        return [log(m[0])] + ([m[1] / m[0], m[2] / m[0] - (m[1] / m[0]) ** 2] if orders > 1 else [])


def ln_landau(x, *_):
    value, slope, curve = landau(x)
    return value - exp(-1 - x), slope, curve


def ln_voigt(x, sigma, gamma):
    if gamma == 0:
        return -((x / sigma) ** 2) / 2 - log(sigma * sqrt(2 * pi)), -x / sigma**2, -1 / sigma**2
    if sigma == 0:
        size = x * x + gamma * gamma
        return log(gamma / pi / size), -2 * x / size, 2 * (x * x - gamma * gamma) / size**2
    with mp.workdps(1000):
        k = sigma * sqrt(2)
        z = mpc(x, gamma) / k
        w = exp(-z * z) * erfc(-1j * z)
        first = -2 * z * w + 2j / sqrt(pi)
        second = -2 * w - 2 * z * first
        slope = first.real / w.real / k
        return log(w.real / k / sqrt(pi)), slope, second.real / w.real / k**2 - slope**2


def fit():
    def rest(v):
        if v in (0, 1):
            return 0 if v else -(1 + log(2 * pi)) / 2
        y = v / (1 - v)
        return landau(y + log(y), 1)[0] + log(y) / 2 + 3 * log(1 + y) / 2

    for low, high in zip(EDGES, EDGES[1:]):
        terms = chebyfit(lambda t: rest(low + (high - low) * (1 + t) / 2), [-1, 1], TERMS)
        print([float(term) for term in terms], end=",\n")
    mode = findroot(lambda x: landau(x)[1], -0.22)
    steepest = findroot(lambda x: landau(x)[2], (2.5, 3))
    bend = lambda x: (landau(x + mpf(1e-9))[2] - landau(x - mpf(1e-9))[2]) * 1e9
    print([float(x) for x in (mode, steepest, findroot(bend, (5, 5.5), tol=1e-28))])


def references():
    print("# function, u, a, b, value, slope and curve; from mpmath")
    far = [30.0, 100.0, 1e3, 1e6, 1e15, 1e100, 1e300]
    cases = [("LnLandau", ln_landau, x, 0.0, 0.0) for x in [-20.0, -12.0] + [i / 4 - 7.9 for i in range(100)] + far]
    places = [0.0, 1e-12, 1e-5, 0.02, 0.155, 0.31, 0.62, -1.0, 1.9, 3.3, 5.0, 6.5, 8.2, 9.9, 14.0, 37.3, 61.0, 1e4, -1e20]
    shapes = [(1.0, g) for g in (0.0, 1e-300, 1e-20, 1e-6, 0.01, 0.15, 1.0, 4.0, 10.1, 10.2, 300.0, 1e12)] + [(0.0, 2.0)]
    cases += [("LnVoigt", ln_voigt, x, *shape) for shape in shapes for x in places]
    cases += [("LnVoigt", ln_voigt, x * s, s, 0.3 * s) for s in (1e-100, 1e100) for x in places]
    for name, function, *numbers in cases:
        print(name, *numbers, *(float(number) for number in function(*map(mpf, numbers))), flush=True)


fit() if sys.argv[1:] == ["fit"] else references()
