"""One inherent characteristic of each kind, and a numerical derivative to hold gains against."""

from kvreport.hydraulics.characteristics import EqualPercentage, Linear, Parabolic, Polynomial, Tabulated

LDM_SPLINE = Polynomial((0.0183, 0.269, -0.380, 1.096, -0.194, -0.265, 0.443))
BUTTERFLY = Tabulated(((0.0, 0.0), (0.5, 0.2), (1.0, 1.0)))
LAWS = [Linear(), Linear(0.02), Parabolic(0.03), EqualPercentage(), LDM_SPLINE, BUTTERFLY]
#: None lies on the table's kink.
TRAVELS = [0.01, 0.17, 0.42, 0.58, 0.83, 0.99]


def derivative(function, x, step=1e-6):
    return (function(x + step) - function(x - step)) / (2 * step)
