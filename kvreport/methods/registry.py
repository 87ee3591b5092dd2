"""Every method, by the name that a case gives in `method`."""

from kvreport.methods import gost, makers, modern, santekhproekt

METHODS = {method.id: method for family in (makers, santekhproekt, gost, modern) for method in family.METHODS}
