"""Loads, validates and evaluates rule packs. It knows no building code and no masonry.

`loader` reads a file in the form of `pack_file`, and `inheritance` joins it with the files that it builds on. `pack`
compiles each rule, checking every `expression` in it against a `vocabulary` of facts. `evaluate` applies a rule to the
facts of one subject, and `cases` to the examples in its file. `describe` and `export` print rules and packs.
"""
