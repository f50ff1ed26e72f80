"""Writes fused.txt: python3 fused.py > fused.txt"""

from mpmath import atan, diff, erfc, exp, expm1, log, log1p, loggamma, mp, mpf, pi, psi, sqrt

mp.dps = 400


def gap(u, c):
    mass = erfc(abs(u) - c) - erfc(abs(u) + c)
    below, above = (2 / sqrt(pi) * exp(-z * z) for z in (u - c, u + c))
    slope = (above - below) / mass
    return log(mass), slope, 2 * ((u - c) * below - (u + c) * above) / mass - slope**2


def angle(u, c):
    size = pi / 2 + atan(u)
    slope = 1 / ((1 + u * u) * size)
    return log(size), slope, -slope * (slope + 2 * u / (1 + u * u))


def ln_exp_over(u, c):
    if u == 0:
        return 0, 0.5, mpf(1) / 12
    return log(expm1(u) / u), -1 / expm1(-u) - 1 / u, 1 / u**2 - exp(u) / expm1(u) ** 2


def over(numerator):
    def function(u, c):
        # At zero the quotient is its limit.
        quotient = lambda u: numerator(c * u) / u if u else c
        return tuple(diff(quotient, u, order) for order in range(3))

    return function


NEAR = [-0.31, -0.2, -0.05, -1e-7, 0.0, 1e-30, 0.02, 0.08, 0.24, 0.26, 0.32]
POSITIVE = [1e-100, 1e-9, 0.03, 0.7, 1.0, 3.3, 9.5, 10.5, 77.0, 1e5, 1e13, 1e100]
REAL = [-1e4, -30.0, -4.0, -0.6, 0.0, 1e-5, 0.2, 1.0, 2.9, 11.0, 1e7]
SHIFTS = [-0.5, 1e-6, 0.5, 1.0, 2.0, 7.0, 24.0, 31.5, 1e5]
FUSED = {
    "LnRising": (POSITIVE, SHIFTS, lambda u, c: (loggamma(u + c) - loggamma(u), psi(0, u + c) - psi(0, u), psi(1, u + c) - psi(1, u))),
    "Stirling": (POSITIVE, [0.0], lambda u, c: (loggamma(u) - u * log(u) + u, psi(0, u) - log(u), psi(1, u) - 1 / u)),
    "Compound": (POSITIVE, [-0.5, 1e-6, 0.4, 4.0, 1e5], lambda u, c: (u * log(1 + c / u), log(1 + c / u) - c / (u + c), -(c / (u + c)) ** 2 / u)),
    "LnShift": (POSITIVE, [1e-6, 1.0, 1e5], lambda u, c: (log(u + c), 1 / (u + c), -1 / (u + c) ** 2)),
    "LnExpM1": (POSITIVE[:-2], [0.0], lambda u, c: (log(exp(u) - 1), 1 / (1 - exp(-u)), -exp(u) / (exp(u) - 1) ** 2)),
    "LnSquare": (REAL, [1e-6, 1.0, 1e5], lambda u, c: (log(u * u + c), 2 * u / (u * u + c), 2 * (c - u * u) / (u * u + c) ** 2)),
    "LnErfcGap": (REAL, [1e-9, 1e-3, 0.1, 0.7, 5.0, 40.0], gap),
    "ExpOver": (NEAR, [-2000.0, -30.0, -3.2, 1e-6, 1.0, 3.2, 4.1, 30.0, 2000.0], over(expm1)),
    "LnOver": (NEAR, [-3.1, -1.0, 1e-6, 1.0, 3.2], over(log1p)),
    "LnExpOver": (REAL + [-1e9, -701.0, -1.0, -0.999, 0.999, 1.01, 701.0], [0.0], ln_exp_over),
    "LnAngle": (REAL + [-1e150, -1e9, -1.1, -1.0, -0.642, -0.429, 1e90], [0.0], angle),
}

print("# function, u, c, value, slope, curve and, for u > 0, those two by ln u; from mpmath")
for name, (places, constants, function) in FUSED.items():
    for u in places:
        for c in constants:
            if places is not POSITIVE or u + c > 0:
                value, slope, curve = function(mpf(u), mpf(c))
                by_log = [u * slope, u * (slope + u * curve)] if places is POSITIVE else []
                print(name, u, c, *(float(number) for number in [value, slope, curve] + by_log))
