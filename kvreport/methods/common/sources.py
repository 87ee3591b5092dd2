"""Publications that several methods cite."""

from kvreport.formula.blocks import Source

IF97 = Source(
    "IAPWS R7-97(2012). Revised Release on the IAPWS Industrial Formulation 1997 "
    "for the Thermodynamic Properties of Water and Steam."
)
