"""Small changes to the first echelon. Many break a rule, which `Supplies.of` finds out."""

from collections.abc import Iterator
from itertools import combinations, permutations, product

from solvers.echelons.supply import Chain, Lorries, Lorry, Supplies

_OUT, _BACK = 1, 2


def neighbours(supplies: Supplies, lorries: Lorries) -> Iterator[Lorries]:
    terminals = [site.stop for site in supplies.network.terminals]
    homes = sorted({lorry.terminal for lorry in lorries})
    padded = (*lorries, *map(Lorry, homes))
    yield from _other_points(supplies, padded)
    yield from _other_calls(supplies, padded)
    yield from _other_pairs(padded, reloading=supplies.most_trips > 1)
    for new in terminals:
        for k, lorry in enumerate(lorries):
            yield _with(lorries, k, _renamed((lorry,), lorry.terminal, (new,))[0])
        for old in homes:
            yield _renamed(lorries, old, (new,))


def joined(one: Lorry, other: Lorry, reloading: bool) -> Iterator[Lorry]:
    """`one` with the calls of `other` too, on the same trips or, with `reloading`, on new ones."""
    _, out, back = _moved(other, one)
    for first, second in product([(), (one.terminal,)][: 1 + reloading], repeat=2):
        for both in (back + second + one.back, one.back + second + back):
            yield Lorry(one.terminal, one.out + first + out, both)


def _other_points(supplies: Supplies, lorries: Lorries) -> Iterator[Lorries]:
    """Close a point, put another in its place, open one beside it, or give one its own lorry."""
    used = sorted({stop for _, out, back in lorries for stop in out + back} & {*supplies.points})
    for old in used:
        yield _renamed(lorries, old, ())
        yield from (_renamed(lorries, old, (new,)) for new in supplies.points if new != old)
    for new in supplies.points:
        without = _renamed(lorries, new, ())
        for site in supplies.network.terminals:
            yield (*without, Lorry(site.stop, (new,), (new,)))
        for k, (terminal, out, back) in enumerate(without):
            outs, backs = ({(new, *chain), (*chain, new), chain} for chain in (out, back))
            for chains in product(sorted(outs), sorted(backs)):
                yield _with(without, k, Lorry(terminal, *chains))


def _other_calls(supplies: Supplies, lorries: Lorries) -> Iterator[Lorries]:
    """Drop, move, redirect or add one call, or one return to the terminal."""
    reloading = supplies.most_trips > 1
    for side in (_OUT, _BACK):
        for k, lorry in enumerate(lorries):
            chain = lorry.out if side == _OUT else lorry.back
            for i, stop in enumerate(chain):
                rest = _rechained(lorries, k, side, chain[:i] + chain[i + 1 :])
                yield rest
                if stop != lorry.terminal:
                    yield from _placed(rest, side, stop, reloading)
                for new in supplies.points:
                    yield _rechained(lorries, k, side, (*chain[:i], new, *chain[i + 1 :]))
                if reloading:
                    yield _rechained(lorries, k, side, (*chain[:i], lorry.terminal, *chain[i:]))
            yield _rechained(lorries, k, side, chain[::-1])
        for stop in sorted(
            {s for _, out, back in lorries for s in out + back} & {*supplies.points}
        ):
            yield from _placed(lorries, side, stop, reloading)


def _other_pairs(lorries: Lorries, reloading: bool) -> Iterator[Lorries]:
    """Two lorries trade their pickup calls, or one takes over all of the other's."""
    for (k, one), (m, other) in combinations(enumerate(lorries), 2):
        mine, theirs = one._replace(back=_moved(other, one).back), _moved(one, other).back
        yield _with(_with(lorries, k, mine), m, other._replace(back=theirs))
    for (k, one), (m, other) in permutations(enumerate(lorries), 2):
        for both in joined(one, other, reloading):
            yield _with(_with(lorries, k, both), m, Lorry(other.terminal))


def _placed(lorries: Lorries, side: int, stop: int, reloading: bool) -> Iterator[Lorries]:
    for k, (terminal, *chains) in enumerate(lorries):
        chain, pieces = chains[side - 1], [(stop,), (terminal, stop), (stop, terminal)]
        for i, piece in product(range(len(chain) + 1), pieces if reloading else pieces[:1]):
            yield _rechained(lorries, k, side, chain[:i] + piece + chain[i:])


def _moved(lorry: Lorry, to: Lorry) -> Lorry:
    return _renamed((lorry,), lorry.terminal, (to.terminal,))[0]


def _renamed(lorries: Lorries, old: int, new: Chain) -> Lorries:
    def changed(chain: Chain) -> Chain:
        return tuple(each for stop in chain for each in (new if stop == old else (stop,)))

    return tuple(Lorry(changed((t,))[0], changed(out), changed(back)) for t, out, back in lorries)


def _rechained(lorries: Lorries, k: int, side: int, chain: Chain) -> Lorries:
    lorry = lorries[k]
    return _with(
        lorries, k, lorry._replace(out=chain) if side == _OUT else lorry._replace(back=chain)
    )


def _with(lorries: Lorries, k: int, lorry: Lorry) -> Lorries:
    return (*lorries[:k], lorry, *lorries[k + 1 :])
