"""Parse the file and do nothing more, which is the least that any checker must pay."""

import sys

import ifcopenshell

model = ifcopenshell.open(sys.argv[1])
