"""What the fact reference says of each subject and each fact must stand alone."""

import re

import pytest

from ifc_checker.facts.vocabulary import SUBJECTS

FEWEST_WORDS = 8
OPENINGS = {"number": "The ", "word": "The ", "truth": "True if ", "subject": ("A ", "An ", "The ", "This ")}
# These lean on a neighbouring row, which `rules show` does not print.
LEANING = re.compile(r"^The (same|most such)\b|\b(that|those) (section|bond beam|combination)\b|\bas above\b|\bditto\b")


def is_whole(text, kind):
    """Whether the first sentence opens by naming what is described and is long enough to say it, and the last ends."""
    first_sentence, *_ = text.split(". ")
    is_formed = text.startswith(OPENINGS[kind]) and text.endswith(".") and "\n" not in text
    return is_formed and len(first_sentence.split()) >= FEWEST_WORDS and not LEANING.search(text)


@pytest.mark.parametrize("name", SUBJECTS)
def test_every_description_is_a_whole_thought(name):
    subject = SUBJECTS[name]
    assert is_whole(subject.__doc__, "subject")
    assert not [fact for fact, term in subject.own_terms.items() if not is_whole(term.meaning, term.type)]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("In plan.", "number"),
        ("Always false.", "truth"),
        ("survey.damage", "truth"),
        ("The unsupported length. It is not known where a wall is lost.", "number"),
        ("Of the bond beam that is narrowest for the wall under it.", "number"),
        ("The same, up to the highest point of a wall or roof.", "number"),
        ("The height of the opening from its sill to its head", "number"),
        ("From one floor's top to the top of the next.", "subject"),
    ],
)
def test_a_fragment_is_refused(text, kind):
    assert not is_whole(text, kind)
