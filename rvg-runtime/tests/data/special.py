"""Writes special.txt: python3 special.py > special.txt"""

from mpmath import besseli, besselj, besselk, beta, betainc, exp, gammainc, hyp1f1, inf, log, loggamma, mp, mpf

LIMITS = dict(maxterms=10**7, maxprec=10**5)


def scaled_i(u, a, _):
    value, above = (besseli(order, u, **LIMITS) for order in (a, a + 1))
    ratio = above / value
    return log(value) - u - a * log(u), ratio - 1, 1 - ratio**2 - (2 * a + 1) * ratio / u


def scaled_k(u, a, _):
    value, below = (besselk(order, u) for order in (a, a - 1))
    ratio = below / value
    return log(value) + u + a * log(u), 1 - ratio, 1 - ratio**2 - (2 * a - 1) * ratio / u


def bessel_j(u, n, _):
    j = {k: besselj(int(n) + k, u, **LIMITS) for k in range(-2, 3)}
    return j[0], (j[-1] - j[1]) / 2, (j[-2] - 2 * j[0] + j[2]) / 4


def jinc(u, n, _):
    value, slope, curve = bessel_j(u, n, _)
    return value / u, slope / u - value / u**2, curve / u - 2 * slope / u**2 + 2 * value / u**3


def gamma_tail(side):
    def tail(u, a, _):
        density = exp((a - 1) * log(u) - u - loggamma(a))
        if u < a + 100 * a**0.5 and (u < a or a > 100):
            with mp.workdps(mp.dps + 400):
                lower = exp(a * log(u) - u - loggamma(a + 1)) * hyp1f1(1, a + 1, u, **LIMITS)
                mass = [lower, 1 - lower][side]
        else:
            upper = gammainc(a, u, inf, regularized=True)
            mass = [1 - upper, upper][side]
        slope = [1, -1][side] * density / mass
        is_straight = side == 1 and a == 1
        return log(mass), slope, 0 if is_straight else slope * ((a - 1) / u - 1 - slope)

    return tail


def beta_tail(u, a, b):
    low = u < a / (a + b)
    mass = betainc(a, b, 0, u, regularized=True) if low else 1 - betainc(b, a, 0, 1 - u, regularized=True)
    slope = u ** (a - 1) * (1 - u) ** (b - 1) / beta(a, b) / mass
    return log(mass), slope, slope * ((a - 1) / u - (b - 1) / (1 - u) - slope)


POSITIVE = [1e-300, 1e-21, 1e-19, 1e-6, 0.3, 0.99, 1.0, 4.0, 14.9, 15.1, 29.0, 36.0, 700.0, 2e4, 1e13, 1e150, 1e308]
ORDERS = [0.0, 1e-7, 0.02, 1 / 3, 0.5, 0.8, 1.0, 2.5, 9.0, 40.0, 300.3]
WAVES = [-7.0, 1e-100, 1e-4, 0.9, 1.1, 2.404825557695773, 19.0, 21.0, 140.0, 3e4, 1e13, 1e300]
SHAPES = [1e-9, 0.009, 0.011, 0.5, 1.0, 2.5, 9.9, 35.0, 690.0]
UNIT = [1e-100, 1e-9, 0.01, 0.3, 0.5, 0.52, 0.9, 1 - 1e-12]
AROUND = [(a + z * a**0.5, a, 0.0) for a in (1e4, 1e7) for z in (-30, -1, 0, 0.1, 2, 30)]


def grid(places, firsts, seconds=(0.0,)):
    return [(u, a, b) for a in firsts for b in seconds for u in places]


FUNCTIONS = {
    "ScaledI": (scaled_i, grid(POSITIVE, [-0.9, -0.5, -0.2] + ORDERS)),
    "ScaledK": (scaled_k, grid(POSITIVE, ORDERS)),
    "BesselJ": (bessel_j, grid(WAVES, [-3.0, 0.0, 1.0, 2.0, 20.0, 150.0])),
    "Jinc": (jinc, grid(WAVES, [1.0, 2.0, 20.0])),
    "LnGammaP": (gamma_tail(0), grid(POSITIVE, SHAPES) + AROUND),
    "LnGammaQ": (gamma_tail(1), grid(POSITIVE, SHAPES) + AROUND),
    "LnBetaInc": (beta_tail, grid(UNIT, [1e-4, 0.5, 3.0, 800.0], [1e-4, 1.0, 7.5, 800.0])),
}

print("# function, u, a, b, value, slope and curve; from mpmath")
for name, (function, cases) in FUNCTIONS.items():
    for u, a, b in cases:
        # The curves are differences that lose twice the digits of u.
        mp.dps = 40 + 3 * int(abs(log(abs(u), 10)))
        print(name, u, a, b, *(float(number) for number in function(mpf(u), mpf(a), mpf(b))), flush=True)
