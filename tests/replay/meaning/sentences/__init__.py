"""For each kind of step record, and each turn of phrase: a sentence found true and plain."""

from tests.replay.meaning.sentences import backtracking, propagation, search

SENTENCES = [*propagation.SENTENCES, *search.SENTENCES, *backtracking.SENTENCES]
