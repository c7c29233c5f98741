"""What the scores of an experiment's runs add up to: medians, wins and tests."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median
from typing import Literal, NamedTuple

import numpy as np

from instances.limits import require_choice
from instances.wording import counted, listed
from moo.experiments import statistics
from moo.experiments.design import Design
from moo.experiments.statistics import Estimate, Friedman, Pair
from moo.indicators import INDICATORS, Scores

Block = dict[str, float]
"""A value for each method that has one."""


class Outcome(NamedTuple):
    """What came of one run, or of one imported front."""

    instance: str
    set: str
    method: str
    seed: int | None
    """None for an imported front."""
    status: str
    """A run's status, `missing` if its record is gone, or `imported`."""
    scores: Scores | None = None
    """Only a run that spent its whole budget is scored."""
    seconds: float | None = None
    verified: bool = True
    problem: str = ""


@dataclass(frozen=True)
class Comparison:
    """The methods ranked and tested on one indicator."""

    indicator: str
    block: Literal["instance", "seed"]
    blocks: int
    ranks: dict[str, float] = field(default_factory=dict)
    """The mean rank of each method, best first. Empty if there is nothing to compare."""
    friedman: Friedman | None = None
    pairs: tuple[Pair, ...] = ()
    critical_difference: float | None = None
    notes: tuple[str, ...] = ()
    """What was left out, and whether there are too few blocks."""

    @property
    def enough(self) -> bool:
        """Whether there are enough blocks for any pair to differ significantly."""
        return bool(self.pairs) and self.blocks >= statistics.blocks_needed(len(self.ranks))

    @property
    def cliques(self) -> list[tuple[str, ...]]:
        return statistics.cliques(list(self.ranks), self.pairs)


@dataclass(frozen=True)
class Scoreboard:
    design: Design
    outcomes: tuple[Outcome, ...] = field(repr=False)

    @property
    def failures(self) -> list[Outcome]:
        """The runs that have no score and are not waiting for one."""
        return [o for o in self.outcomes if not o.scores and o.status not in ("queued", "running")]

    @property
    def complete_instances(self) -> list[str]:
        """The instances on which every method has a finished run."""
        return list(self._complete(self._by_instance("points")))

    def samples(self, indicator: str, instance: str | None = None) -> dict[str, list[float]]:
        """Each method's values: one for each run on `instance`, or else for each instance.

        An instance's value is the median of its runs. Only instances that every method has
        finished count, so that no method gains by failing on the hard ones.
        """
        if only := self._only(instance):
            runs = self._runs[only]
            return {m: _values(runs[m], indicator) for m in self.design.labels if m in runs}
        blocks = list(self._complete(self._by_instance(indicator)).values())
        return {method: [block[method] for block in blocks] for method in self._everywhere(blocks)}

    def summary(
        self, indicator: str = "hypervolume", instance: str | None = None
    ) -> dict[str, Estimate]:
        """The median and its interval for each method's `samples`."""
        samples = self.samples(indicator, instance)
        return {method: statistics.estimate(values) for method, values in samples.items()}

    def wins(self, indicator: str = "hypervolume") -> dict[str, dict[str, float]]:
        """For each set, on how many instances each method has the best median. Ties share one."""
        blocks = self._complete(self._by_instance(indicator))
        methods = self._everywhere(list(blocks.values()))
        sets = {subject.name: subject.set for subject in self.design.subjects}
        won: dict[str, dict[str, float]] = {}
        for name, values in zip(blocks, _table(blocks, methods, indicator), strict=True):
            best, row = values == values.max(), won.setdefault(sets[name], {})
            for method, share in zip(methods, (best / best.sum()).tolist(), strict=True):
                row[method] = row.get(method, 0.0) + share
        return won

    def tests(self, indicator: str = "hypervolume", instance: str | None = None) -> Comparison:
        """Friedman's and Wilcoxon's tests. The blocks are instances, or one instance's seeds.

        Seeds never stand in for instances: runs on one instance are not independent evidence
        about others.
        """
        only = self._only(instance)
        kind: Literal["instance", "seed"] = "seed" if only else "instance"
        every = self._by_seed(only, indicator) if only else self._by_instance(indicator)
        blocks = self._complete(every)
        methods = self._everywhere(list(blocks.values()))
        notes = self._omissions(kind, every, blocks, methods) if blocks else []
        if len(methods) < 2:
            notes.append(f"A test needs finished runs of two methods with the same {kind}.")
            return Comparison(indicator, kind, len(blocks), notes=tuple(notes))
        means = statistics.mean_ranks(_table(blocks, methods, indicator))
        ranks = dict(sorted(zip(methods, means, strict=True), key=lambda item: item[1]))
        table = _table(blocks, list(ranks), indicator)
        if len(blocks) < (needed := statistics.blocks_needed(len(ranks))):
            notes.append(
                f"Too few runs for a test of pairs: with {counted(len(blocks), kind)}, no pair of "
                f"{len(ranks)} methods can differ significantly, however large the gap. "
                f"That takes at least {needed} {kind}s."
            )
        return Comparison(
            indicator,
            kind,
            len(blocks),
            ranks,
            statistics.friedman(table),
            tuple(statistics.pairs(table, list(ranks))),
            statistics.critical_difference(len(ranks), len(blocks)),
            tuple(notes),
        )

    @cached_property
    def _runs(self) -> dict[str, dict[str, list[Outcome]]]:
        """The scored outcomes, by instance and method."""
        runs: dict[str, dict[str, list[Outcome]]] = {s.name: {} for s in self.design.subjects}
        for outcome in self.outcomes:
            if outcome.scores:
                runs[outcome.instance].setdefault(outcome.method, []).append(outcome)
        return runs

    def _only(self, instance: str | None) -> str | None:
        if instance is None:
            return self.design.subjects[0].name if len(self._runs) == 1 else None
        return instance if instance in self._runs else self.design.subject(instance).name

    def _by_instance(self, indicator: str) -> dict[str, Block]:
        require_indicator(indicator)
        return {
            name: {method: median(_values(each, indicator)) for method, each in runs.items()}
            for name, runs in self._runs.items()
        }

    def _by_seed(self, instance: str, indicator: str) -> dict[str, Block]:
        blocks: dict[int, Block] = defaultdict(dict, {seed: {} for seed in self.design.seeds})
        for method, runs in self._runs[instance].items():
            # Imported fronts have no seeds. They are independent runs, so any pairing is fair.
            for spare, run, value in zip(
                self.design.seeds, runs, _values(runs, indicator), strict=False
            ):
                blocks[spare if run.seed is None else run.seed][method] = value
        return {str(seed): block for seed, block in blocks.items()}

    def _complete(self, blocks: dict[str, Block]) -> dict[str, Block]:
        """The blocks that hold each of our methods, bar any that has finished nothing."""
        ours = {m for block in blocks.values() for m in block}.intersection(self.design.methods)
        return {name: block for name, block in blocks.items() if block and ours <= block.keys()}

    def _everywhere(self, blocks: list[Block]) -> list[str]:
        return [m for m in self.design.labels if blocks and all(m in block for block in blocks)]

    def _omissions(
        self, kind: str, every: dict[str, Block], kept: dict[str, Block], methods: list[str]
    ) -> list[str]:
        notes = []
        if lost := [name for name in every if name not in kept]:
            notes.append(
                f"{counted(len(lost), kind)} left out, for want of a finished run of every "
                f"method: {listed(lost, 5)}."
            )
        if absent := [label for m, label in self.design.labels.items() if m not in methods]:
            notes.append(f"Left out, for want of a front for every {kind}: {listed(absent)}.")
        if kind == "instance":
            ours = [method for method in methods if method in self.design.methods]
            counts = (len(self._runs[name][method]) for name in kept for method in ours)
            if short := sum(len(self.design.seeds) - count for count in counts):
                notes.append(f"The medians lack {counted(short, 'run')} that did not finish.")
        return notes


def require_indicator(name: str) -> None:
    require_choice("indicator", name, INDICATORS)


def _values(outcomes: Sequence[Outcome], indicator: str) -> list[float]:
    require_indicator(indicator)
    return [float(getattr(outcome.scores, indicator)) for outcome in outcomes]


def _table(blocks: dict[str, Block], methods: Sequence[str], indicator: str) -> np.ndarray:
    """A row for each block, signed so that higher is better."""
    sign = 1 if INDICATORS[indicator].higher_is_better else -1
    return sign * statistics.without_noise([[b[m] for m in methods] for b in blocks.values()])
