"""The stress check: gives each pier its loads, forces and resistances. The rule pack compares them.

1. `piers` divides the wall lines into piers, and `floors` finds what covers each storey.
2. `takedown` carries the `weights` down to the ground, by the `tributary` areas of the lines.
3. A `task` joins these with the pack's `figures` and the `strengths` of the materials.
4. `methods` works out its `response` to gravity and to unit loads at the floors, with `bars` or with a `shell` model.
5. `allowable` (DBYBHY 2007) or `limit_state` (TBDY 2018) scales and combines that response, and gives the `results`.
   Both use `lateral`.

`limit_state` has the building `solved`: its `demands`, from the `site`, the `base_level` and the `earthquake`, and the
`sections` of its piers. `capacity` holds one against the other, by their `resistance` and with `redistribution`.
`pier_checks` traces the worst cases. Where the code has two `readings`, all this is done for each.

The closed formulas are in `mechanics`, `dbybhy2007`, `tbdy2018` and `out_of_plane`. `formula` makes each write its own
`trace`. Lengths are in m, forces in kN and stresses in MPa. `layout` names the rows and columns of the arrays.
"""
