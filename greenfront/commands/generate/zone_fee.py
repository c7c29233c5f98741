"""Electric and diesel vans around a zone with an entry fee, after Mirhedayatian's chapter 7."""

import argparse
from dataclasses import replace
from functools import partial
from typing import Any

from greenfront import generating
from instances.fee_zone.generator import DIESEL, ELECTRIC, PRICES, Recipe, generate_zone_fee

# Each flag sets one field of a part of the recipe.
_FLAGS = {
    "network and policy": (
        ("--depots", Recipe, "depots", "N", "around the zone"),
        ("--side-km", Recipe, "side_km", "KM", "of the square that holds the customers"),
        ("--radius-km", Recipe, "radius_km", "KM", "of the zone"),
        ("--subsidy", Recipe, "subsidy", "RATE", "a day, for each electric van"),
        ("--zone-fee", Recipe, "zone_fee", "RATE", "for each diesel van that enters"),
        ("--tax", Recipe, "tax", "RATE", "a day, on each diesel van"),
    ),
    "vans": (
        ("--range-km", ELECTRIC, "range_km", "KM", "of an electric van"),
        ("--kwh-per-km", ELECTRIC, "kwh_per_km", "KWH", "of an electric van"),
        ("--electric-payload-kg", ELECTRIC, "payload_kg", "KG", "the most that it carries"),
        ("--electric-daily-cost", ELECTRIC, "daily_cost", "COST", "its price, for a day"),
        ("--litres-per-km", DIESEL, "litres_per_km", "L", "of a diesel van"),
        ("--diesel-payload-kg", DIESEL, "payload_kg", "KG", "the most that it carries"),
        ("--diesel-daily-cost", DIESEL, "daily_cost", "COST", "its price, for a day"),
    ),
    "prices": (
        ("--fuel-per-l", PRICES, "fuel_per_l", "PRICE", "with its tax"),
        ("--electricity-per-kwh", PRICES, "electricity_per_kwh", "PRICE", "with its tax"),
        ("--wage-per-h", PRICES, "wage_per_h", "PRICE", "of a driver"),
    ),
}


def configure(parser: argparse.ArgumentParser) -> None:
    generating.configure(parser, customers=15)
    for title, flags in _FLAGS.items():
        add = parser.add_argument_group(title).add_argument
        for flag, part, field, metavar, words in flags:
            usual = getattr(part, field)
            about = f"{words} (default: {usual:g})"
            add(flag, type=type(usual), default=usual, metavar=metavar, help=about)


def run(arguments: argparse.Namespace) -> None:
    def stated(wanted: object) -> dict[str, Any]:
        return {
            field: getattr(arguments, flag[2:].replace("-", "_"))
            for flags in _FLAGS.values()
            for flag, part, field, _, _ in flags
            if part is wanted
        }

    recipe = Recipe(
        electric=replace(ELECTRIC, **stated(ELECTRIC)),
        diesel=replace(DIESEL, **stated(DIESEL)),
        prices=replace(PRICES, **stated(PRICES)),
        **stated(Recipe),
    )
    make = partial(generate_zone_fee, arguments.customers, arguments.seed, recipe)
    generating.deliver(make, arguments.out)
