"""Table 7.4 of the thesis, and what our accounts make of its fleets and distances."""

from typing import NamedTuple

from instances.fee_zone.generator import DIESEL, ELECTRIC, PRICES
from moo.policy.accounts import Accounts, Change, Outcome, change
from moo.policy.rates import Rates
from moo.policy.traffic import Activity, Traffic


class Scenario(NamedTuple):
    rates: Rates
    activity: Activity
    cost: float
    printed: Change

    @property
    def outcome(self) -> Outcome:
        """With the cost worked out from Tables 7.2 and 7.3."""
        (electric, diesel), levies = self.activity, self.rates.paid(self.activity)
        vans = electric.vans * ELECTRIC.daily_cost + diesel.vans * DIESEL.daily_cost
        energy = PRICES.cost(diesel.energy, 0.0, electric.energy)
        return Outcome(self.activity, vans + energy + levies, levies)

    def worked_out(self, accounts: Accounts) -> Change:
        return change(BASELINE.outcome, self.outcome, accounts, PRICES)


_AT_FIRST = Activity(
    Traffic.flat(ELECTRIC, 2, 0, 135.43, 346.05), Traffic.flat(DIESEL, 3, 3, 275.47, 1131.83)
)
_FOUR = Traffic.flat(ELECTRIC, 4, 0, 231.25, 606.65)

BASELINE = Scenario(Rates(), _AT_FIRST, 195.23, Change(0, 0, 0))
SCENARIOS = {
    "subsidy": Scenario(
        Rates(subsidy=3),
        Activity(_FOUR, Traffic.flat(DIESEL, 2, 2, 122.94, 1106.06)),
        186.50,
        Change(8.73, -20.76, -14.26),
    ),
    "zone fee": Scenario(
        Rates(zone_fee=3),
        Activity(_FOUR, Traffic.flat(DIESEL, 2, 1, 104.28, 1127.26)),
        201.72,
        Change(-6.49, -5.63, -17.94),
    ),
    "vehicle tax": Scenario(Rates(tax=3), _AT_FIRST, 204.23, Change(-9.00, 9.00, 0.00)),
}
