import gc

import pytest

from thermo_crosscheck.plugin.hosts.heap import live_instances


@pytest.mark.parametrize("generation", [None, 0, 1, 2])
def test_newcomers_are_found_whatever_the_collector_did_meanwhile(generation):
    class Holder:
        pass

    class Subclass(Holder):
        pass

    holders = [Holder(), Holder()]
    gc.collect(1)
    assert set(live_instances((Holder,))) == set(holders)
    holders[0] = Subclass()  # One goes, one comes.
    if generation is not None:
        gc.collect(generation)
    assert sorted(map(id, live_instances((Holder,)))) == sorted(map(id, holders))
