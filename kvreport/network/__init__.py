"""A whole substation from its technical conditions: the flows, pressures and modes of every valve.

`reading` makes a `Plant` of the case's tables, and `calculation` makes a `PlantResult` of that.
"""
