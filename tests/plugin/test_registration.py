"""A good guest: registering changes no default and no number."""

import warnings

import chemicals
import pytest
import thermo
from hypothesis import given, settings
from hypothesis import strategies as st

import thermo_crosscheck as xc
from thermo_crosscheck.core.properties import PROPERTIES
from thermo_crosscheck.plugin.properties.listing import default_method

CLASSES = [p.thermo_class for p in PROPERTIES]
PATCHABLE = [
    getattr(thermo, name)
    for name in [*CLASSES, "ViscosityGasMixture", "VolumeGasMixture", "Chemical", "Mixture"]
]
PATCHABLE += [
    thermo.PropertyCorrelationsPackage,
    thermo.utils.TDependentProperty,
    thermo.utils.MixtureProperty,
]


def class_state():
    def frozen(value):
        return repr(sorted(value, key=str)) if isinstance(value, list | set | frozenset | dict) else id(value)

    return [
        {name: frozen(value) for name, value in vars(kind).items() if name != "__slotnames__"}
        for kind in PATCHABLE
    ]


def fingerprint(CAS):
    chemical = thermo.Chemical(CAS, autocalc=False)
    found = [chemical.LFL, chemical.UFL, chemical.LFL_source, chemical.UFL_source, chemicals.LFL(CASRN=CAS)]
    for name in CLASSES:
        obj = getattr(chemical, name)
        found += [obj.method, getattr(obj, "method_P", None), type(obj).__name__]
        for T in (90.0, 300.0, 700.0):
            found.append(obj(T, 2e5) if obj.P_dependent else obj(T))
            if name != "VolumeGas":
                found.append(obj.T_dependent_property(T))
    # This method tests the exact class of the liquid's volume object.
    if "PRZEDZIECKI_SRIDHAR" in chemical.ViscosityLiquid.all_methods:
        chemical.ViscosityLiquid.method = "PRZEDZIECKI_SRIDHAR"
        found.append(chemical.ViscosityLiquid.T_dependent_property(0.7 * chemical.Tc))
    return repr(found)


def some_hundreds_of_chemicals():
    from thermo_crosscheck.analysis.comparing.audit import common_fluids
    from thermo_crosscheck.papers.ha_1999 import ALCOHOLS

    perry = chemicals.viscosity.mu_data_Perrys_8E_2_312.index[::2]
    known = [CAS for CAS in perry if chemicals.identifiers.pubchem_db.search_CAS(CAS)]
    return list(dict.fromkeys([*common_fluids()[0], *(alcohol.CAS for alcohol in ALCOHOLS), *known]))


def test_every_default_and_value_is_stock():
    CASs = some_hundreds_of_chemicals()
    assert len(CASs) > 240
    stock = [fingerprint(CAS) for CAS in CASs]
    xc.register(as_printed=True)
    assert [fingerprint(CAS) for CAS in CASs] == stock


def test_the_method_marked_as_default_is_the_one_that_thermo_selects():
    for CAS in some_hundreds_of_chemicals():
        chemical = thermo.Chemical(CAS, autocalc=False)
        for obj in (getattr(chemical, name) for name in CLASSES):
            assert default_method(obj) == obj.method, (CAS, obj.name)
            assert not obj.P_dependent or default_method(obj, "method_P") == obj.method_P


def mixture_values():
    stream = thermo.Stream(["nitrogen", "argon", "CO2"], zs=[0.52, 0.4, 0.08], T=300, P=5e5, m=2)
    liquid = thermo.Mixture(["water", "ethanol"], zs=[0.5, 0.5])
    return (
        stream.mug,
        stream.rhog,
        stream.H,
        stream.Q,
        stream.ViscosityGasMixture.method,
        liquid.mul,
        liquid.rhol,
    )


def test_mixtures_are_stock():
    stock = mixture_values()
    xc.register()
    assert mixture_values() == stock


def test_unregister_restores_the_classes_and_both_may_be_called_twice():
    stock = class_state()
    xc.register()
    xc.register()
    offered = thermo.Chemical("nitrogen")
    assert class_state() != stock
    xc.unregister()
    xc.unregister()
    assert class_state() == stock
    assert "KIM_2003" not in thermo.Chemical("nitrogen").ViscosityGas.all_methods
    offered.ViscosityGas.method = "KIM_2003"
    assert offered.mug == pytest.approx(165.9223e-7 * ((298.15 / 273) ** 0.6983 - 0.0139))


@settings(max_examples=25)
@given(
    st.lists(
        st.sampled_from(
            ["register", "printed", "unregister", "attach", "KIM_2004", "REFERENCE_EOS", "REVISED"]
        ),
        max_size=8,
    )
)
def test_any_sequence_ends_in_stock_behaviour(steps):
    def values(chemical):
        return (
            chemical.mug,
            chemical.rhog,
            chemical.mul,
            chemical.rhol,
            chemical.Psat,
            chemical.Cpg,
            chemical.sigma,
            chemical.H,
        )

    classes, stock = class_state(), values(thermo.Chemical("CO2", T=280))
    chemical, switches = thermo.Chemical("CO2", T=280), []
    with warnings.catch_warnings(action="ignore"):
        for step in steps:
            if step.isupper():
                switches.append(xc.use(chemical, step))
                assert values(chemical) != stock
            elif step == "attach":
                xc.attach(chemical)
            elif step == "unregister":
                xc.unregister()
            else:
                xc.register(as_printed=step == "printed")
    for switch in reversed(switches):
        switch.restore()
    xc.unregister()
    assert (class_state(), values(chemical), values(thermo.Chemical("CO2", T=280))) == (classes, stock, stock)


def test_printed_forms_are_offered_on_request_alone():
    xc.register()
    with pytest.raises(ValueError, match="as_printed=True"):
        thermo.Chemical("argon").VaporPressure.method = "KIM_2004_LOG_AS_PRINTED"
    xc.register(as_printed=True)
    offered = thermo.Chemical("argon").VaporPressure.all_methods
    assert {"KIM_2004_LOG_AS_PRINTED", "KIM_2003_AS_PRINTED"} <= offered
    assert "KIM_2003" not in offered


def test_a_thermo_that_does_not_fit_is_refused_before_any_change(monkeypatch):
    monkeypatch.delattr(thermo.utils.TDependentProperty, "_base_calculate_P")
    stock = class_state()
    with pytest.raises(RuntimeError, match=r"tested with thermo 0\.5\.0.*_base_calculate_P is missing"):
        xc.register()
    assert class_state() == stock
