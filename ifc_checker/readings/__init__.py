"""Where the verdict rests on a guess, the other reading is tried too.

A `Doubt` is a question with an edit of the input that answers it the other way. `doubts` finds those of the model and
`unusual` those of the project file. The house is checked once for each, and once with all edits together, so the cost
grows with their number. `merging` makes one list of results of it.
"""
