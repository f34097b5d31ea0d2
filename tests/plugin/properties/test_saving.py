"""JSON, pickle and repr, with the plugin and without."""

import json
import pickle
from pathlib import Path

import pytest
import thermo

import thermo_crosscheck as xc
from thermo_crosscheck.analysis.comparing.paper_claims import paper_records
from thermo_crosscheck.core.properties import find_property

STORED = Path(__file__).parents[2] / "stored"
RECORDS = [
    r
    for r in paper_records() + paper_records(fitted=True)
    if r.status != "unusable" and r.quantity != "second-virial"
]
CASES = [(r.CAS, r.quantity, r.method, sum(r.T_range[:2]) / 2 + 10) for r in RECORDS]
CASES += [
    ("124-38-9", "gas-density", "WEISS_1974", 300),
    ("124-38-9", "gas-viscosity", "REFERENCE_EOS", 300),
    ("124-38-9", "surface-tension", "REFERENCE_EOS", 280),
    ("124-38-9", "gas-viscosity", "BRAKE_VDW", 300),
]


def needs_plugin(CAS, quantity, method):
    if quantity == "gas-density" or not method.startswith(("KIM", "REVISED")):
        return True
    return xc.correlation(CAS, quantity, method).curve.piece(300).form.name == "offset-power"


def through_json(obj):
    return type(obj).from_json(json.loads(json.dumps(obj.as_json())))


def from_package(CAS, quantity):
    return getattr(thermo.ChemicalConstantsPackage.from_IDs([CAS])[1], find_property(quantity).thermo_list)[0]


def value(obj, T):
    return obj(T, 101325) if obj.P_dependent else obj(T)


@pytest.mark.filterwarnings("ignore::thermo_crosscheck.RangeWarning")
@pytest.mark.parametrize(("CAS", "quantity", "method", "T"), CASES)
def test_round_trips(registered, CAS, quantity, method, T):
    obj = from_package(CAS, quantity)
    stock = value(obj, T)
    xc.use(obj, method)
    expected, text, saved = value(obj, T), repr(obj), json.dumps(obj.as_json())
    assert stock != expected > 0
    for twin in (through_json(obj), pickle.loads(pickle.dumps(obj)), eval(text, vars(thermo).copy())):
        assert value(twin, T) == pytest.approx(expected, rel=1e-12)
        assert "REFERENCE_EOS" in {*twin.all_methods, *getattr(twin, "all_methods_P", ())}
    assert through_json(obj) == obj

    xc.unregister()
    stock_class = getattr(thermo, type(obj).__name__)
    if needs_plugin(CAS, quantity, method):
        with pytest.raises(KeyError, match=r"thermo_crosscheck.register\(\)"):
            stock_class.from_json(json.loads(saved))
    else:
        plain = stock_class.from_json(json.loads(saved))
        assert type(plain) is stock_class
        assert value(plain, T) == pytest.approx(expected, rel=1e-10)


def test_an_unswitched_package_opens_without_the_plugin(registered):
    _, package = thermo.ChemicalConstantsPackage.from_IDs(["N2", "CO2"])
    saved, expected = json.dumps(package.as_json()), package.ViscosityGasMixture(300, 1e5, [0.5, 0.5])
    xc.unregister()
    plain = thermo.PropertyCorrelationsPackage.from_json(json.loads(saved))
    assert plain.ViscosityGasMixture(300, 1e5, [0.5, 0.5]) == expected
    assert "REFERENCE_EOS" not in plain.ViscosityGases[0].all_methods


@pytest.mark.parametrize("method", ["CORRESPONDING_STATES", "BRAKE_VDW", "KIM_2004"])
def test_a_package_keeps_its_selection(registered, method):
    _, package = thermo.ChemicalConstantsPackage.from_IDs(["N2", "CO2"])
    xc.use(package, method)
    state = (300, 1e5, [0.5, 0.5])
    mixing, expected = package.ViscosityGasMixture, package.ViscosityGasMixture(*state)
    for twin in (through_json(package), pickle.loads(pickle.dumps(package))):
        assert twin.ViscosityGasMixture(*state) == expected
    assert eval(repr(mixing), vars(thermo).copy())(*state) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("form", ["sutherland", "offset-power"])
def test_a_fit_is_saved_with_its_object(registered, form):
    fit, obj = xc.fit("N2", "gas-viscosity", form, T=(300, 600)), from_package("N2", "gas-viscosity")
    xc.use(obj, fit)
    for twin in (through_json(obj), pickle.loads(pickle.dumps(obj)), eval(repr(obj), vars(thermo).copy())):
        assert twin(400, 1e5) == pytest.approx(fit(400), rel=1e-12)


def test_a_fit_of_format_1_opens():
    fit = xc.load_fit(STORED / "fit_v1.json")
    assert (fit.name, fit.form, fit.n, fit.correlation.T_range[:2]) == ("MY_FIT", "power", 4, (273, 1092))
    assert fit(546) == pytest.approx(2e-5 * 2**0.5)


def test_settings_of_format_1_open(registered):
    obj = eval((STORED / "object_v1.txt").read_text(), vars(thermo).copy())
    assert obj.method == "MY_FIT"
    assert obj(546, 1e5) == pytest.approx(2e-5 * 2**0.5)
    with pytest.raises(ValueError, match="newer thermo-crosscheck"):
        thermo.ViscosityGas(CASRN="7727-37-9", crosscheck={"version": 2})


@pytest.mark.parametrize("method", ["KIM_2004_SUTHERLAND", "KIM_2004_QUADRATIC", "REFERENCE_EOS"])
def test_a_switch_that_is_undone_leaves_nothing_in_what_is_saved(method):
    stock, obj = (from_package("CO2", "gas-viscosity") for _ in range(2))
    xc.use(obj, method).restore()
    assert repr(obj) == repr(stock)
    assert hash(obj) == hash(stock)
    assert obj.calculate(400, method) == pytest.approx(stock(400, 1e5), rel=0.03)


def test_a_second_fit_of_the_same_name_replaces_the_first():
    obj = from_package("N2", "gas-viscosity")
    first, second = (
        xc.fit("N2", "gas-viscosity", form, T=(300, 600), name="MINE") for form in ("linear", "power")
    )
    xc.use(obj, first)
    with xc.use(obj, second):
        assert obj(400, 1e5) == pytest.approx(second(400), rel=1e-12)
    assert obj(400, 1e5) == through_json(obj)(400, 1e5) == pytest.approx(first(400), rel=1e-12)
