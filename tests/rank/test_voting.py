import numpy as np

from ontolens.rank import voting


def test_votes_are_reciprocal_ranks():
    assert voting.votes(np.array([2, 0]), 3).tolist() == [0.5, 0, 1]


def test_foreign_ranks_and_scores_come_to_one_scale():
    assert voting.by_rank(4).tolist() == [1, 0.75, 0.5, 0.25]
    assert voting.by_score(np.array([8.0, 2])).tolist() == [1, 0.25]
    assert voting.by_score(np.array([-1.0, -2, -5])).tolist() == [1, 0.75, 0]
