"""The two figures that every valve is selected by."""

from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import M3_H
from kvreport.nomenclature.values import Value

KVS = Term(Symbol("K", "vs"), "условная пропускная способность", M3_H)
KV_REQUIRED = Term(Symbol("K", "v.тр"), "требуемая пропускная способность", M3_H, Value.KV_REQUIRED)
