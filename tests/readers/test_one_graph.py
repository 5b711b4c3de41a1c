"""A generated record gives one graph, in whichever dialect and serialisation it is written."""

import io
import unicodedata

from hypothesis import given
from hypothesis import strategies as st

import gnd2rdf

from support.graphs import texts
from support.serialisations import SERIALISATIONS
from support.statements import statements

MARC_TAGS = {"p": "00", "b": "10", "f": "11", "u": "30", "s": "50", "g": "51"}
PICA_TAGS = {"p": "028", "b": "029", "f": "030", "u": "022", "s": "041", "g": "065"}
# The subfields of a name in PICA, MARC 21 and Aleph. The first one is the name proper.
CODES = {
    "p": ["PaP", "nbn", "lcc"],
    "b": ["aak", "bbb", "ggh"],
    "f": ["aae", "beb", "nnn", "ddd", "ccc"],
    "u": ["aat", "mmm", "nnn", "ppu", "rrr", "sss", "fff", "ggh", "hhH", "lll"],
    "s": ["aas", "ggh", "xxx"],
    "g": ["aag", "ggh", "zzz"],
}
RELATION_CODES = {"p": ["nafr", "nasp", "navo", "nawi", "pseu"], "u": ["abku", "nafr", "nasp", "tmzu"]}
COLUMN = {"marc": 1, "aleph": 2}

# The signs within a word are markup in one serialisation or another.
words = st.from_regex(r"[A-ZÖŁЖ渡][a-zäßéř1ж邊𠮷]{0,4}([$&<>\"'\\/#^|=\]-][a-zö]{1,3})?", fullmatch=True)
phrases = st.lists(words, min_size=1, max_size=2).map(" ".join)


@st.composite
def names(draw, kind, variant):
    """What a name says, with no dialect in mind."""
    first, *others = CODES[kind]
    name = {"text": draw(phrases), "codes": first, "more": {}}
    name["parts"] = [(codes, draw(phrases)) for codes in others if draw(st.integers(0, 3)) == 0]
    if kind == "p" and draw(st.booleans()):
        name["forename"], name["prefix"] = draw(phrases), draw(st.sampled_from(["", "von", "de la"]))
    if kind == "u":
        name["article"] = draw(st.sampled_from(["", "Die", "The"]))
    if variant:
        more = {
            "4": st.sampled_from(RELATION_CODES.get(kind, ["abku", "nafr"])),
            "5": st.just("DE-101"),
            "v": phrases,
        }
        name["more"] = draw(st.fixed_dictionaries({}, optional=more))
        name["script"] = draw(st.sampled_from([(), (), (("U", "Jpan"),), (("U", "Cyrl"), ("L", "rus"))]))
    return name


@st.composite
def records(draw):
    kind = draw(st.sampled_from(list(CODES)))
    return {
        "kind": kind,
        "id": draw(st.sampled_from(["118540238", "11856014X", "4099339-5", "39421-X"])),
        "heading": draw(names(kind, variant=False)),
        "variants": draw(st.lists(names(kind, variant=True), max_size=3)),
        "author": draw(st.none() | st.tuples(words, words)) if kind == "u" else None,
        "years": draw(st.none() | st.tuples(st.integers(1000, 1500), st.integers(1501, 2020))),
    }


def author(record):
    return ", ".join(record["author"])


def pica_name(name):
    text = f"{name['article']} @{name['text']}" if name.get("article") else name["text"]
    main = [(name["codes"][0], text)]
    if "forename" in name:
        main = [("d", name["forename"]), *[("c", name["prefix"])] * bool(name["prefix"]), ("a", text)]
    return main + [(codes[0], value) for codes, value in name["parts"]] + list(name["more"].items())


def as_pica(record):
    def field(suffix, name):
        script = [("T", "01"), *name["script"]] if name.get("script") else []
        return PICA_TAGS[record["kind"]] + suffix, "", script + pica_name(name)

    years = (
        [("060R", "", [*zip("ab", map(str, record["years"]), strict=True), ("4", "datb")])]
        if record["years"]
        else []
    )
    return [
        ("002@", "", [("0", f"T{record['kind']}1")]),
        ("003@", "", [("0", "040993396")]),
        ("007K", "", [("a", "gnd"), ("0", record["id"])]),
        *(field("@", name) for name in record["variants"]),
        field("A", record["heading"]),
        *(
            ("028R", "", [("d", forename), ("a", surname), ("4", "aut1")])
            for surname, forename in filter(None, [record["author"]])
        ),
        *years,
    ]


def as_pica3(record):
    def field(first, name):
        subfields = pica_name(name)
        if "forename" in name:
            subfields = [
                ("a", f"{name['text']}, {name['forename']}"),
                *(s for s in subfields if s[0] not in "ad"),
            ]
        text = "".join(f"${code}{value.replace('$', '$$')}" for code, value in subfields).removeprefix("$a")
        script = "".join(f"${code}{value}" for code, value in name.get("script", ()))
        return first + MARC_TAGS[record["kind"]], f"$T01{script}%%{text}" if script else text

    return [
        ("005", f"T{record['kind']}1"),
        ("035", f"gnd/{record['id']}"),
        field("1", record["heading"]),
        *(field("4", name) for name in record["variants"]),
        *([("500", f"{author(record).replace('$', '$$')}$4aut1")] if record["author"] else []),
        *([("548", "{}$b{}$4datb".format(*record["years"]))] if record["years"] else []),
        ("797", "040993396"),
    ]


def as_marc(record, dialect="marc"):
    kind, column = record["kind"], COLUMN[dialect]
    skipped, person = ("\x98{}\x9c", "a") if dialect == "marc" else ("<<{}>>", "p")

    def field(first, name):
        code, text = name["codes"][column], name["text"]
        indicators = {"p": "0 ", "b": "2 ", "f": "2 ", "u": " 0"}.get(kind, "  ")
        if name.get("article"):
            text = f"{skipped.format(name['article'])} {text}"
        if "forename" in name:
            text += f", {name['forename']}" + (" " + skipped.format(name["prefix"])) * bool(name["prefix"])
            code, indicators = code.lower(), "1 "
        tag, main = first + MARC_TAGS[kind], [(code, text)]
        if record["author"]:
            # MARC 21 and Aleph put the author before the title.
            tag, indicators, main = first + "00", "1 ", [(person, author(record)), ("t", text)]
        main += [(codes[column], value) for codes, value in name["parts"]]
        subfields = [*name.get("script", ()), *main, *name["more"].items()]
        if dialect == "aleph":
            return tag, "  ", subfields
        packed = [("9", f"{c}:{value}") if c in "ULv" else (c, value) for c, value in subfields]
        return tag, indicators, packed

    codes = [("042", "  ", [("a", "gnd1")]), ("075", "  ", [("b", kind), ("2", "gndgen")])]
    if dialect == "aleph":
        codes = [("095", "  ", [("a", "1")]), ("097", "  ", [("a", kind)])]
    years = (
        [("548", "  ", [("a", "{}-{}".format(*record["years"])), ("4", "datb")])] if record["years"] else []
    )
    return [
        ("001", "040993396"),
        ("003", "DE-101"),
        ("035", "  ", [("a", f"(DE-588){record['id']}")]),
        *codes,
        field("1", record["heading"]),
        *(field("4", name) for name in record["variants"]),
        *(
            ("500", "1 " if dialect == "marc" else "  ", [(person, name), ("4", "aut1")])
            for name in ([author(record)] if record["author"] else [])
        ),
        *years,
    ]


DIALECTS = {"pica": as_pica, "pica3": as_pica3, "marc": as_marc, "aleph": lambda r: as_marc(r, "aleph")}


def graph_of(text):
    return gnd2rdf.to_graph(io.BytesIO(text.encode()), strict=True)


@given(records(), st.sampled_from(["NFC", "NFD"]))
def test_every_dialect_and_serialisation_gives_one_graph(record, form):
    reference = graph_of(SERIALISATIONS["pica"][1]([as_pica(record)]))
    (preferred,) = texts(reference, "gndo:preferredName")
    assert record["heading"]["text"] in preferred
    variants = "\n".join(value for _, predicate, value in reference if "variantName" in predicate)
    assert all(variant["text"] in variants for variant in record["variants"])
    owed = statements(reference)
    for name, (dialect, write, _) in SERIALISATIONS.items():
        text = unicodedata.normalize(form, write([DIALECTS[dialect](record)]))
        assert statements(graph_of(text)) == owed, (name, text)
