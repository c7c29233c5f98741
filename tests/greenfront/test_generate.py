from pathlib import Path

import pytest

import greenfront as gf

KINDS = {
    "towns": gf.generate_towns,
    "glrp": gf.generate_glrp,
    "city": gf.generate_city,
    "zone-fee": gf.generate_zone_fee,
    "two-echelon": gf.generate_network,
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("flags", "values"), [("", ()), ("--customers 7 --seed 2", (7, 2))])
def test_a_command_and_its_function_make_the_same_instance(shell, kind, flags, values):
    made = KINDS[kind](*values)
    assert shell(f"generate {kind} {flags} --out in.json").out.startswith(f"Saved {made.name} (")
    assert gf.read("in.json").fingerprint == made.fingerprint
    assert f"-seed-{values[1] if values else 0}" in made.name


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ((0,), "number of customers must be from 1 to"),
        ((2.5,), "number of customers must be a whole number, not 2.5"),
        ((5, -1), "seed must be from 0 to"),
        ((5, 2**63), "seed must be from 0 to"),
    ],
)
def test_every_kind_refuses_a_bad_size_or_seed_alike(kind, values, cause):
    with pytest.raises(gf.InputError, match=cause):
        KINDS[kind](*values)


@pytest.mark.parametrize("kind", KINDS)
def test_json_is_not_saved_under_the_name_of_a_table(shell, kind):
    code, _, err = shell(f"generate {kind} --out day.csv")
    assert (code, Path("day.csv").exists()) == (2, False)
    assert err.startswith("day.csv: a generated instance is JSON.")
