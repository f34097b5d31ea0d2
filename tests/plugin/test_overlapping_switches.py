"""Switches may nest, overlap, and be restored in any order or twice. After the last, all is as it was."""

import warnings

import pytest
import thermo
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import thermo_crosscheck as xc

T, P = 320.0, 100e5
CHOICES = [
    ("REFERENCE", None),
    ("REFERENCE", "equation-of-state"),
    ("REFERENCE", "gas-viscosity"),
    ("REFERENCE_EOS", None),
    ("KIM_2004", None),
    ("KIM_2003", None),
    ("CORRESPONDING_STATES", None),
    ("SRK", None),
    ("IDEAL", None),
]


def of_state(obj):
    return ord(obj.phase), obj.rho, obj.Cp, getattr(obj, "H", 0), obj.mu, getattr(obj, "Q", 0)


def of_flasher(flasher):
    state = flasher.flash(T=T, P=P, zs=[1 / flasher.N] * flasher.N)
    return id(type(flasher.gas)), state.rho(), state.Cp(), state.H(), state.mu()


def of_package(package):
    mixed = package.ViscosityGasMixture(T, P, [0.5, 0.5], [0.6, 0.4])
    return mixed, package.VolumeGases[0](T, P), package.HeatCapacityGases[1](T)


HOSTS = {
    "object": (lambda: thermo.Chemical("CO2").ViscosityGas, lambda obj: (obj(T, P), hash(obj.method_P))),
    "chemical": (lambda: thermo.Chemical("CO2", T=T, P=P), of_state),
    "mixture": (lambda: thermo.Mixture(["N2", "Ar"], zs=[0.5, 0.5], T=T, P=P), of_state),
    "stream": (lambda: thermo.Stream(["N2", "Ar"], zs=[0.5, 0.5], T=T, P=P, m=2.0), of_state),
    "package": (lambda: thermo.ChemicalConstantsPackage.from_IDs(["CO2", "N2"])[1], of_package),
    "pure flasher": (lambda: xc.flasher("CO2", "PR"), of_flasher),
    "flasher": (lambda: xc.flasher(["CO2", "N2"], "PR"), of_flasher),
}


def switch(target, choice):
    """None if the target has no such method."""
    try:
        return xc.use(target, choice[0], properties=choice[1])
    except ValueError:
        return None


@pytest.mark.parametrize("host", HOSTS)
def test_an_object_is_as_if_only_the_switches_that_hold_had_been_made(host):
    build, read = HOSTS[host]

    class Switching(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.target, self.made, self.holding = build(), [], {}

        @rule(choice=st.sampled_from(CHOICES))
        def use(self, choice):
            if made := switch(self.target, choice):
                self.holding[len(self.made)] = choice
                self.made.append(made)

        @precondition(lambda self: self.made)
        @rule(data=st.data())
        def restore(self, data):
            index = data.draw(st.integers(0, len(self.made) - 1))
            self.made[index].restore()
            self.holding.pop(index, None)

        @invariant()
        def agrees_with_a_new_object(self):
            fresh = build()
            for choice in self.holding.values():
                switch(fresh, choice)
            assert read(self.target) == pytest.approx(read(fresh), rel=1e-9)

        def teardown(self):
            for made in self.made:
                made.restore()
            assert read(self.target) == read(build())
            assert host == "object" or type(self.target) is type(build())

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        run_state_machine_as_test(Switching, settings=settings(max_examples=10, stateful_step_count=8))


@pytest.mark.parametrize("host", [name for name in HOSTS if name != "object"])
@pytest.mark.parametrize("first_ends_first", [True, False])
@pytest.mark.parametrize("use_first", [True, False])
def test_everywhere_overlaps_with_use(host, use_first, first_ends_first):
    build, read = HOSTS[host]
    target, alone = build(), build()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        stock = read(target)
        with xc.use(alone, "KIM_2004"):
            by_the_paper = read(alone)
        makers = [lambda: xc.use(target, "KIM_2004"), lambda: xc.everywhere("REFERENCE")]
        switches = [make() for make in (makers if use_first else makers[::-1])]
        ending, staying = switches if first_ends_first else switches[::-1]
        with staying:
            ending.restore()
            expected = by_the_paper if use_first != first_ends_first else read(build())
            assert read(target) == pytest.approx(expected, rel=1e-9)
            assert expected != stock
        assert read(target) == stock
