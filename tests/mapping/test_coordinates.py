import pytest

from support.graphs import graph, texts, unmapped


def place(field, indicators="##"):
    return f"001 1 | 034 {indicators} {field} | 151 ## $a Ort"


@pytest.mark.parametrize(
    ("west", "south"),
    [
        ("W0703000", "S0331500"), ("W070.500000", "S033.250000"),
        ("-070.500000", "-033.25"), ("-70,5", "-33,25"),
        ("W07030.0000", "S03315.0000"), ("-07030.0", "-03315.0"), ("W0703000.000", "S0331500.000"),
        ("W 070 30 00", "S 033 15 00"), ("w0703000", "S331500"), ("70°30'W", "33°15'00\"S"),
    ],
)  # fmt: skip
def test_each_form(west, south):
    fields = place(f"$d {west} $e {west} $f {south} $g {south}")
    assert texts(graph(fields, "marc"), "geo:asWKT") == ["Point ( -070.500000 -033.250000 )"]
    assert unmapped(fields, "marc") == {}


def test_a_box_across_the_date_line_is_cut_there():
    assert texts(graph(place("$d E177 $e W178 $f S16 $g S19"), "marc"), "geo:asWKT") == [
        "MultiPolygon ((( +177.000000 -019.000000, +180.000000 -019.000000, +180.000000 -016.000000, "
        "+177.000000 -016.000000, +177.000000 -019.000000 )), (( -180.000000 -019.000000, "
        "-178.000000 -019.000000, -178.000000 -016.000000, -180.000000 -016.000000, "
        "-180.000000 -019.000000 )))"
    ]


@pytest.mark.parametrize(
    ("field", "codes"),
    [
        ("$d N050.9 $e N050.9 $f E011.3 $g E011.3", "defg"),
        ("$d E011.3 $e E011.3 $f E011.3 $g N050.9", "f"),
        ("$d E012.0 $e E011.0 $f N051.0 $g N050.0", "de"),
        ("$d E011.0 $e E012.0 $f N050.0 $g N051.0", "fg"),
        ("$d E0116100 $f N095.0", "df"),
        ("$d E011.3", "d"),
    ],
)
def test_what_is_wrong_is_counted_and_gives_no_geometry(field, codes):
    found = graph(place(field), "marc")
    assert texts(found, "gndo:westernmostLongitude")
    assert not texts(found, "geo:asWKT")
    assert unmapped(place(field), "marc") == {f"034 ${code}": 1 for code in codes}


@pytest.mark.parametrize(
    ("fields", "dialect", "on_earth"),
    [
        (place("$d E010.0 $f N005.1 $z Mond"), "marc", False),
        (place("$d E010.0 $f N005.1 $z Erde"), "marc", True),
        (place("$d E010.0 $f N005.1", "#1"), "marc", False),
        ("008 gix | 034 dgx$dE010.0$fN005.1 | 151 Krater", "pica3", False),
        ("034 dgx$dE010.0$fN005.1$zMars | 151 Krater", "pica3", False),
    ],
)
def test_only_a_place_on_earth_has_a_geometry(fields, dialect, on_earth):
    assert bool(texts(graph(fields, dialect), "geo:asWKT")) == on_earth
