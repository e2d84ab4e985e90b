"""The floor: parse the file and do nothing."""

import sys

import ifcopenshell

model = ifcopenshell.open(sys.argv[1])
