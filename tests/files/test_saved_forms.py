"""One small table, saved in the ways that people save them."""

import openpyxl
import pytest

import thermo_crosscheck as xc
from thermo_crosscheck.analysis.measured_data import read_data
from thermo_crosscheck.core.properties import GAS_VISCOSITY
from thermo_crosscheck.files import units
from thermo_crosscheck.files.tables import sources

PLAIN = "T [°C],Viscosity (µPa·s)\n20,17.55\n50.5,18.9\n100,21.1\n"
ROWS = PLAIN.partition("\n")[2]


@pytest.fixture
def saved(tmp_path):
    def save(content, encoding="utf-8", name="data.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return tmp_path / name

    return save


def read(path, **options):
    [measured] = read_data(path, [GAS_VISCOSITY], ["7727-37-9"], options)
    return measured


def assert_the_three_rows(measured):
    assert list(measured.T) == pytest.approx([293.15, 323.65, 373.15])
    assert list(measured.values) == pytest.approx([17.55e-6, 18.9e-6, 21.1e-6])


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(saved, encoding):
    assert_the_three_rows(read(saved(PLAIN, encoding)))


@pytest.mark.parametrize("header", ["온도 (℃),점도 (μPa·s)", "T (℃),mu (uPa s)"])
def test_a_korean_code_page(saved, header):
    assert_the_three_rows(read(saved(f"{header}\n{ROWS}", "cp949")))


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(",", " , "),
        PLAIN.upper(),
        PLAIN.lower(),
        "sep=;\n" + PLAIN.replace(",", ";"),
        'Nitrogen, run 7\n# a 2" pipe\nTemperature,20\n\n,,\n' + PLAIN,
        PLAIN.replace("\n", ",,\n,,\n"),
        PLAIN.replace("50.5", "# repeated\n50.5"),
        "# " + PLAIN,
        "T,viscosity\ndegC,uPa*s\n" + ROWS,
        "temp_C,mu_uPa_s\n" + ROWS,
        "t/°C,η/µPa s\n" + ROWS,
        "T_C  mu_uPas\n" + ROWS.replace(",", "   "),
        'T [C],eta [cP]\n"20","0,01755"\n"50,5","0,0189"\n100,"2,11E-2"\n',
        'T [C],note,mu [uPa s]\n20,"two\nlines",17.55\n50.5,,18.9\n100,"a, b",21.1',
    ],
)
def test_layouts(saved, text):
    assert_the_three_rows(read(saved(text)))


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.active.append(["Measured in March"])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_workbook(tmp_path):
    rows = [
        ["Nitrogen"],
        [],
        ["T [°C]", "mu [uPa s]"],
        [20, 17.55],
        ["50.5", 18.9],
        [None, None],
        [100, 21.1],
    ]
    assert_the_three_rows(read(workbook(tmp_path / "one.xlsx", run=rows)))
    two = workbook(tmp_path / "two.xlsx", first=rows[:4], second=rows)
    with pytest.raises(ValueError, match=r"first, second.*--sheet"):
        read(two)
    assert_the_three_rows(read(two, sheet="second"))


def test_skipped_rows_are_counted_with_their_lines(saved):
    measured = read(saved(PLAIN + "1,-999\n2,NaN\n3,\n4,undefined\n5,1O.2\n6,0\n7,17,5\n8"))
    assert_the_three_rows(measured)
    notes = " ".join(measured.notes)
    for expected in (
        "5 rows skipped, as a value is missing: lines 5-8, 12",
        "'1O.2': line 9",
        "unit: line 10",
        "header: line 11",
    ):
        assert expected in notes


@pytest.mark.parametrize(
    ("text", "message", "remedy"),
    [
        ("T,mu [uPa s]\n" + ROWS, "'T'.*no unit.*--unit T=", {"units": {"T": "degC"}}),
        ("T [C],mu [furlong]\n" + ROWS, "'furlong' is no unit of viscosity", {"units": {"value": "uPa*s"}}),
        (
            "T_wall [C],mu [uPa s]\n" + ROWS,
            "no column for the temperature.*--column T=",
            {"columns": {"T": "t_wall"}},
        ),
        ("T [C],mu [uPa s],T [K]\n" + ROWS, r"'T \[C\]'.*'T \[K\]'.*--column T=", {"columns": {"T": "1"}}),
        ("T [C];mu [uPa s]\n20;17,550\n50,500;18,900\n100;21,100", "line 3.*--decimal", {"decimal": "comma"}),
    ],
)
def test_what_is_unclear_is_never_guessed(saved, text, message, remedy):
    with pytest.raises(ValueError, match=message):
        read(saved(text))
    assert_the_three_rows(read(saved(text), **remedy))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "not CSV"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0", "xls"),
        (ROWS, "no header row"),
        ("T [K],mu [cP]\n", "no rows"),
        ("T [K];mu [cP]\n300,5;1\n301.5;2", "both"),
        ('T [K],mu [cP],note\n300,1,"open\n301,2,b\n302,3,c', "line 2.*quotation mark"),
    ],
)
def test_files_that_cannot_be_read(saved, content, message):
    with pytest.raises(ValueError, match=message):
        read(saved(content))


def test_the_size_limit(tmp_path):
    with (tmp_path / "big.csv").open("wb") as stream:
        stream.truncate(sources.MAX_BYTES + 1)
    with pytest.raises(ValueError, match="limit of 512 MiB"):
        read(tmp_path / "big.csv")


def test_a_webbook_saturation_table(saved):
    header = "Temperature (K)\tPressure (bar)\tDensity (l, kg/m3)\tCp (l, J/g*K)"
    header += "\tSurf. Tension (l, N/m)\tDensity (v, mol/l)\tCp (v, J/g*K)"
    path = saved(f"{header}\n250.000\t17.8504\t1045.97\t2.13\t0.0090271\t1.05986\t1.24\n", name="sat.tsv")
    result = xc.compare("CO2", data=path, methods="REFERENCE_EOS")
    assert set(result.table.property) == {
        "vapor-pressure",
        "liquid-density",
        "gas-density",
        "surface-tension",
    }
    assert result.summary.max_ape.max() < 0.01
    assert any("real fluid" in note for note in result.notes)


def test_a_webbook_isobar(saved):
    rows = "70.0\t40.0\t846.43\tliquid\n100.0\t40.0\t705.0\tliquid\n300.0\t40.0\t45.0\tsupercritical\n"
    path = saved("Temperature (K)\tPressure (bar)\tDensity (kg/m3)\tPhase\n" + rows)
    summary = xc.compare("N2", data=path, methods="REFERENCE_EOS").table.set_index("property")
    assert summary.n.to_dict() == {"gas-density": 1, "liquid-density": 2}
    assert summary.max_ape.max() < 0.5
    with pytest.raises(ValueError, match="no column for the vapor pressure"):
        xc.compare("N2", "vapor-pressure", data=path)


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("-2degC", units.TEMPERATURE, [271.15]),
        ("68 °F", units.TEMPERATURE, [293.15]),
        ("-10:10C:3", units.TEMPERATURE, [263.15, 273.15, 283.15]),
        ("200-400:2", units.TEMPERATURE, [200, 400]),
        ("1e-3MPA", units.PRESSURE, [1000]),
        ("2 kilopascal", units.PRESSURE, [2000]),
        ("1atm:3bar:2", units.PRESSURE, [101325, 3e5]),
        ("350ppm", units.FRACTION, [350e-6]),
    ],
)
def test_values_in_options(text, kind, expected):
    found = units.parse_values(text, kind)
    assert (list(found) if len(expected) > 1 else [found]) == pytest.approx(expected)


@pytest.mark.parametrize("text", ["nan", "hot", "20 kg", "1:2:1", "1:2:3:4", "20,5", "1e999", "1 K**9**9**9"])
def test_bad_values_in_options(text):
    with pytest.raises(ValueError, match=r"is no"):
        units.parse_values(text, units.TEMPERATURE)
