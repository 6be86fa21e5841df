"""Choose the fewest groups that explain a sample: the members of its mixture."""

from typing import NamedTuple

import numpy as np

from pfpfm._base.spans import Floats, Integers
from pfpfm._search.groups import model
from pfpfm._search.profiles.candidate_lists import CandidateLists
from pfpfm._search.profiles.mixture import Mixture
from pfpfm._search.profiles.read_classes import Classes
from pfpfm._search.profiles.scales import ODDS, STRAY
from pfpfm._search.profiles.trial import Trial

PRICE = 15.0  # nats that a member must add to the sample's log-likelihood, at the least
_FEWEST_ON_TRIAL = 6
_LEAST_PROMISE = 0.5  # nats, by a parabola that falls far short where few templates pull hard


class Members(NamedTuple):
    groups: Integers
    shares: Floats
    stand_ins: list[Integers]  # for each, the groups that would do as well in its place


class Portions(NamedTuple):
    """How each class is shared among the members."""

    classes: Integers
    members: Integers
    sizes: Floats


def choose_members(classes: Classes, genomes: Integers, floors: Floats) -> Members:
    """Take in the groups that promise most, drop those that are not worth their price, and repeat.

    A group of many genomes is likelier from the start, so one of few has a higher price.
    """
    lists, weights = classes.lists, classes.weights()
    everyone, priors = Mixture(lists, weights, ODDS, STRAY, len(genomes)), np.log(genomes)
    shares, is_tried = np.zeros(len(genomes)), np.zeros(len(genomes), np.bool_)
    while True:
        slopes, curvatures = everyone.pulls(everyone.chances(shares))
        promises = np.where(is_tried, 0, slopes.clip(0) ** 2 / (2 * curvatures))
        most = max(np.count_nonzero(shares), _FEWEST_ON_TRIAL)
        newcomers = np.argsort(-promises, kind="stable")[:most]
        newcomers = newcomers[promises[newcomers] > _LEAST_PROMISE]
        if not len(newcomers):
            members = _with_stand_ins(everyone, lists, shares, priors)
            newcomers = np.array([each[0] for each in members.stand_ins], np.int64)
            if not len(newcomers := newcomers[~is_tried[newcomers]]):
                return members
        is_tried[newcomers] = True
        shares[newcomers] = 1 / (np.count_nonzero(shares) + len(newcomers))
        groups = np.flatnonzero(shares)
        trial = Trial(classes, lists.among(_places(groups, len(genomes))), shares[groups], floors)
        shares[groups] = trial.pruned(PRICE + priors.max() - priors[groups])


def _with_stand_ins(
    everyone: Mixture, lists: CandidateLists, shares: Floats, priors: Floats
) -> Members:
    """A group is ruled out by the leads that classify asks of a read. The likeliest comes first."""
    groups, chances = np.flatnonzero(shares), everyone.chances(shares)
    stand_ins = []
    classes = lists.among(_places(groups, len(shares))).by_group(len(groups))
    for group, own in zip(groups.tolist(), classes, strict=True):
        gains = everyone.exchange_gains(group, shares[group], own, chances)
        gains[groups[groups != group]] = -np.inf
        weighted = gains + priors
        left = np.flatnonzero(
            (gains > gains.max() - model.LEAD / model.NAT)
            | (weighted > weighted.max() - model.WEIGHTED_LEAD / model.NAT)
        )
        stand_ins.append(left[np.argsort(-weighted[left], kind="stable")])
    return Members(groups, shares[groups], stand_ins)


def _places(groups: Integers, count: int) -> Integers:
    places = np.full(count, -1)
    places[groups] = np.arange(len(groups))
    return places


def portions(lists: CandidateLists, members: Members, group_count: int) -> Portions:
    kept = lists.among(_places(members.groups, group_count))
    classes = kept.owners()
    terms = members.shares[kept.entries >> 8] * ODDS[kept.entries & 255]
    sizes = terms / (np.bincount(classes, terms) + STRAY)[classes]
    return Portions(classes, kept.entries >> 8, sizes)
