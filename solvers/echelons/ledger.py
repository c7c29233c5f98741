"""The supplies that have been tried, and what they tell of those that have not."""

from dataclasses import dataclass

import numpy as np

from instances.model import Matrix
from solvers.echelons.loading import Fit
from solvers.echelons.supply import Lorries, Supply

_DOUBT = 0.05
"""The share of its vans' cost that a supply may still lose, after one short search."""
_ELASTICITIES = (0.5, 0.25)
"""How the vans' cost follows the strain as that falls, and as it rises. Both err towards hope."""
_ABSENCE = 0.25
"""The share that is added for each customer who is left out."""


@dataclass
class Trial:
    supply: Supply
    fit: Fit
    row: int
    refined: int = 0


class Ledger:
    """Vans never cost more for having more scope, so each trial bears on the others."""

    def __init__(self) -> None:
        self.trials: dict[Lorries, Trial] = {}
        self._listed: list[Trial] = []
        self._scopes: Matrix = np.zeros((0, 0))
        self._hopes: Matrix = np.zeros(0)
        """For each trial, the least that its vans may turn out to cost."""

    def note(self, supply: Supply, fit: Fit, refined: bool = False) -> Trial:
        if (trial := self.trials.get(supply.lorries)) is None:
            trial = self.trials[supply.lorries] = Trial(supply, fit, len(self._listed))
            self._listed.append(trial)
            self._scopes = np.vstack([self._scopes.reshape(-1, len(supply.scope)), supply.scope])
            self._hopes = np.append(self._hopes, 0.0)
        trial.fit = min(trial.fit, fit, key=lambda each: each[:2])
        trial.refined += refined
        self._hopes[trial.row] = _worth(trial.fit) * (1 - _DOUBT / (1 + trial.refined) ** 2)
        wider = (self._scopes >= supply.scope).all(axis=1)
        self._hopes[wider] = self._hopes[wider].clip(max=_worth(trial.fit))
        return trial

    def hope(self, trial: Trial) -> float:
        """The least that its whole plan may turn out to cost."""
        return trial.supply.cost + float(self._hopes[trial.row])

    def guess(self, supply: Supply, parent: Trial) -> float:
        """The like for a supply that is a small change from `parent`'s."""
        harder = (supply.strain + 1) / (parent.supply.strain + 1)
        vans = (1 - _DOUBT) * parent.fit.cost * harder ** _ELASTICITIES[harder > 1]
        wider = (self._scopes >= supply.scope).all(axis=1)
        return supply.cost + float(self._hopes.max(where=wider, initial=vans))

    def start_for(self, supply: Supply, usual: Fit) -> Fit:
        """`usual`, unless cheaper vans have made do with no more scope than `supply` has."""
        rows = np.flatnonzero((self._scopes <= supply.scope).all(axis=1))
        return min(usual, *(self._listed[row].fit for row in rows), usual, key=_worth)

    def most_hopeful(self, count: int) -> list[Trial]:
        """None is a dearer and narrower form of another. Each set of points has a turn first."""
        chosen: list[Trial] = []
        for trial in sorted(self._listed, key=self.hope)[: 20 * count]:
            supply = trial.supply
            if not any(
                other.supply.cost <= supply.cost and (other.supply.scope >= supply.scope).all()
                for other in chosen
            ):
                chosen.append(trial)
        points = [{call.point for call in trial.supply.calls} for trial in chosen]
        rivals = [points[:k].count(each) for k, each in enumerate(points)]
        order = sorted(range(len(chosen)), key=lambda k: self.hope(chosen[k]) * 1.005 ** rivals[k])
        return [chosen[k] for k in order[:count]]


def _worth(fit: Fit) -> float:
    return fit.cost * (1 + _ABSENCE * fit.absent) + fit.absent
