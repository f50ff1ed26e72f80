"""Writes by_order.txt: the modified Bessel functions as functions of their order, from mpmath.

Each row has the function, the argument, the order, the scaled logarithm and its first two derivatives.
"""

from pathlib import Path

from mpmath import besseli, besselk, diffs, log, mp, mpf, nstr

mp.dps = 40
FUNCTIONS = {"I": lambda nu, z: log(besseli(nu, z)) - z, "K": lambda nu, z: log(besselk(nu, z)) + z}
rows = []
for name, function in FUNCTIONS.items():
    for z in ["1e-12", "0.03", "1", "14", "45", "900", "1e14"]:
        for nu in ["0", "0.5", "1", "7", "60.25", "1000"]:
            values = diffs(lambda nu: function(nu, mpf(z)), mpf(nu), 2)
            rows.append(" ".join([name, z, nu] + [nstr(value, 17) for value in values]))
    for nu in ["9e12", "2e13", "1e19"] if name == "I" else []:
        values = diffs(lambda nu: function(nu, mpf(5)), mpf(nu), 2)
        rows.append(" ".join([name, "5", nu] + [nstr(value, 17) for value in values]))
Path(__file__).with_suffix(".txt").write_text("\n".join(rows) + "\n")
