"""Proposes the least change that makes a new house pass.

1. A `scheme` holds the choices that the search has made: the system, thicker walls, stronger masonry, and so on.
2. `fitting` adds what the rules then demand: places for the openings, beams and ties. All of it is `changes`.
3. `revising` makes the changes to the model, `judging` checks the result, and `bars` gives each wall its bars.
4. `search` adds what is `demanded`, tries `moves` from the cheapest on, and takes back what is not needed.
5. `run` writes the files, and has the ordinary check prove them. `documents` tell the architect.
"""
