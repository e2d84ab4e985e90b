"""Accounts for all the elements of a file, mostly by their form, material and position.

- `sorting` comes before the plan. It sets aside what is demolished, listed or far too large, and hands the plan
  whatever has the shape of a wall, slab, beam or column.
- `book.draw_up` comes after it. `structure` says what became of the plan's elements, `fillings` of doors and windows,
  and `things` of all the rest. What is carried becomes a load, and what is left over is unexplained.
"""
