"""Gives every element with a body exactly one use, with a reason. Shape and place decide, and class only helps.

- `sorting` comes before the plan. It sets aside what is demolished, listed or far too large, and hands the plan
  whatever has the shape of a wall, slab, beam or column.
- `book.draw_up` comes after it. `structure` says what became of the plan's elements, `fillings` of doors and windows,
  and `things` of all the rest. What is carried becomes a load, and what is left over is unexplained.
"""
