"""The one search of the heap, for objects whose building we did not see."""

import gc
import sys
import weakref
from itertools import compress
from typing import NamedTuple

Kinds = tuple[type, ...]

_YOUNG = (0, 1) if sys.version_info < (3, 14) else (0,)
"""The collector's generations that a new object passes through, before it joins the bulk of the heap."""
_FROZEN_BY_PYTHON = 2000
"""From 3.12 on, the interpreter counts some hundred immortal objects of its own as frozen."""


class _Census(NamedTuple):
    promotions: int
    found: list[weakref.ref[object]]


_censuses: dict[Kinds, _Census] = {}


def _with_subclasses(kinds: Kinds) -> set[type]:
    return {*kinds, *(sub for kind in kinds for sub in _with_subclasses(tuple(kind.__subclasses__())))}


def _promotions() -> int:
    """How often the collector has moved objects out of the young generations."""
    return sum(stats["collections"] for stats in gc.get_stats()[_YOUNG[-1] :])


def _among(objects: list[object], kinds: Kinds) -> list[object]:
    wanted = set(map(id, _with_subclasses(kinds)))
    return list(compress(objects, map(wanted.__contains__, map(id, map(type, objects)))))


def _since(census: _Census, kinds: Kinds) -> list[object] | None:
    """Those that were known, and the newcomers. None if a newcomer may have grown old unseen."""
    young = [obj for generation in _YOUNG for obj in _among(gc.get_objects(generation), kinds)]
    if _promotions() != census.promotions:
        return None
    known = [obj for ref in census.found if (obj := ref()) is not None]
    return list({id(obj): obj for obj in (*known, *young)}.values())


def live_instances(kinds: Kinds) -> list[object]:
    """A pass over the whole heap takes some 20 ms, so in a loop of switches most look at new objects only."""
    if not kinds:
        return []
    promotions, census = _promotions(), _censuses.get(kinds)
    found = _since(census, kinds) if census else None
    if found is None:
        found = _among(gc.get_objects(), kinds)
    if all(kind.__weakrefoffset__ for kind in kinds):  # thermosteam's objects take no weak reference.
        _censuses[kinds] = _Census(promotions, list(map(weakref.ref, found)))
    return found


def has_frozen_objects() -> bool:
    """Whether the program has called ``gc.freeze()``, which hides objects from the search."""
    return gc.get_freeze_count() > _FROZEN_BY_PYTHON
