"""The vocabulary of rules: every named quantity, with its subject, unit and meaning.

Each kind of subject is a class, and each of its facts a marked method; `subject` has the mechanism, and `vocabulary`
lists the kinds. A subject's docstring and its facts' descriptions are published as docs/facts.md.

A subject is given all its inputs when it is made, and never changes. So a fact is worked out when it is first read and
then kept, and has the same value whenever that is. Which piers count is one of those inputs: see `building`.

An attribute named `building`, `storey` or `line` holds that part of the plan. One named `building_facts`,
`storey_facts` or `line_facts` holds the subject that stands for it.
"""
