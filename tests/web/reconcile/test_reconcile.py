"""The Reconciliation Service API 0.2. Each reply is held against what the specification asks of it."""

import json
from urllib.parse import quote

import jsonschema
import pytest

from support.web import (
    DELETED,
    GOETHE,
    MEIERS,
    MERGED,
    OLD_MÜLLER,
    OUTSIDE,
    ROBBERS,
    SCHILLER,
    UNKNOWN,
    WEIMAR,
    YOUNG_MÜLLER,
)


def having(optional=None, **required):
    """An object with these fields and no others."""
    fields = required | (optional or {})
    return {"type": "object", "properties": fields, "required": list(required), "additionalProperties": False}


def array(items):
    return {"type": "array", "items": items}


def keyed(values):
    return {"type": "object", "additionalProperties": values}


TEXT = {"type": "string", "minLength": 1}
INTEGER = {"type": "integer", "minimum": 1}
URL = {"type": "string", "pattern": "^https?://"}
TEMPLATE = {"type": "string", "pattern": r"^https?://.*\{\{id\}\}"}
NAMED = having(id=TEXT, name=TEXT)
SERVICE = having(service_url=URL, service_path=TEXT)
SETTING = having(
    {"choices": array(having(value=TEXT, name=TEXT))},
    name=TEXT,
    label=TEXT,
    type=TEXT,
    help_text=TEXT,
    default={},
)
MANIFEST = having(
    {
        "publisher": TEXT,
        "license": URL,
        "documentation": URL,
        "logo": URL,
        "serviceVersion": TEXT,
        "batchSize": INTEGER,
    },
    versions=array(TEXT) | {"contains": {"const": "0.2"}},
    name=TEXT,
    identifierSpace=URL,
    schemaSpace=URL,
    defaultTypes=array(NAMED) | {"uniqueItems": True},
    view=having(url=TEMPLATE),
    preview=having(url=TEMPLATE, width=INTEGER, height=INTEGER),
    suggest=having(entity=SERVICE, type=SERVICE, property=SERVICE),
    extend=having(propose_properties=SERVICE, property_settings=array(SETTING)),
)
CANDIDATE = having(
    {"description": TEXT},
    id=TEXT,
    name=TEXT,
    type=array(NAMED),
    score={"type": "number"},
    match={"type": "boolean"},
)
RESULTS = keyed(having(result=array(CANDIDATE)))
SUGGESTIONS = having(result=array(having({"description": TEXT, "notable": array(NAMED)}, id=TEXT, name=TEXT)))
PROPOSAL = having({"limit": INTEGER}, type=TEXT, properties=array(NAMED))
EXTENSION = having(meta=array(NAMED), rows=keyed(keyed(array({"oneOf": [NAMED, having(str=TEXT)]}))))


def checked(response, schema):
    assert response.status_code == 200, response.text
    assert response.headers["content-type"].startswith("application/json")
    assert response.headers["access-control-allow-origin"] == "*"
    jsonschema.validate(response.json(), schema)
    return response.json()


@pytest.fixture(scope="module")
def manifest(server):
    return checked(server.get("/reconcile"), MANIFEST)


@pytest.fixture
def reconcile(server):
    def candidates(name, **more):
        batch = json.dumps({"q0": {"query": name, **more}})
        found = checked(server.post("/reconcile", data={"queries": batch}), RESULTS)["q0"]["result"]
        assert [c["score"] for c in found] == sorted((c["score"] for c in found), reverse=True)
        return [(candidate["id"], candidate["match"]) for candidate in found]

    return candidates


@pytest.fixture
def suggest(server, manifest):
    def ids(kind, prefix, **more):
        address = "".join(manifest["suggest"][kind].values())
        found = checked(server.get(address, params={"prefix": prefix, **more}), SUGGESTIONS)["result"]
        return [entry["id"] for entry in found]

    return ids


def test_a_batch_by_post_and_by_get(server):
    names = {"a": "Johann Wolfgang Gothe", "b": "Vimaria", "c": "Xyzzy", "d": ""}
    batch = json.dumps({key: {"query": name, "type_strict": "should"} for key, name in names.items()})
    results = checked(server.post("/reconcile", data={"queries": batch}), RESULTS)
    assert results == server.get("/reconcile", params={"queries": batch}).json()
    assert {key: [c["id"] for c in entry["result"]] for key, entry in results.items()} == {
        "a": [GOETHE],
        "b": [WEIMAR],
        "c": [],
        "d": [],
    }
    (goethe,) = results["a"]["result"]
    assert (goethe["name"], goethe["match"]) == ("Goethe, Johann Wolfgang", False)
    assert results["b"]["result"][0]["match"] is True
    assert goethe["type"] == [{"id": "DifferentiatedPerson", "name": "Differentiated person"}]
    assert "1749–1832" in goethe["description"]


def test_only_an_unambiguous_hit_is_a_match(reconcile):
    assert sorted(reconcile("Hans Müller")) == [(OLD_MÜLLER, False), (YOUNG_MÜLLER, False)]
    assert [match for _, match in reconcile("Hans Müller", limit=1)] == [False]
    assert reconcile("Friedrich Schiler") == [(SCHILLER, False)]


@pytest.mark.parametrize("year", ["1950", 1950, 1950.0, ["1800", "1950"]])
def test_a_year_of_birth_tells_namesakes_apart(reconcile, year):
    found = reconcile("Hans Muller", properties=[{"pid": "dateOfBirth", "v": year}])
    assert found == [(YOUNG_MÜLLER, True), (OLD_MÜLLER, False)]


@pytest.mark.parametrize(
    "creator", ["Friedrich Schiller", {"id": SCHILLER, "name": "Goethe"}, {"id": "Q1", "name": "Schiller"}]
)
def test_a_creator_tells_works_apart(reconcile, creator):
    assert not any(match for _, match in reconcile("Die Räuber"))
    assert reconcile("Die Räuber", properties=[{"pid": "creator", "v": creator}])[0] == (ROBBERS, True)


def test_types_narrow_the_search(reconcile, manifest):
    types = {entry["id"]: reconcile("Weimar", type=entry["id"]) for entry in manifest["defaultTypes"]}
    assert [name for name, found in types.items() if found] == ["AuthorityResource", "PlaceOrGeographicName"]
    assert reconcile("Weimar", type=["Person", "PlaceOrGeographicName"]) == [(WEIMAR, True)]
    assert reconcile("Weimar", type=["Person", "Country"]) == []


def test_an_id_finds_its_record(reconcile):
    assert reconcile(MERGED) == [(GOETHE, True)]
    assert reconcile("", properties=[{"pid": "gndIdentifier", "v": WEIMAR}]) == [(WEIMAR, True)]
    assert reconcile(DELETED) == []


@pytest.mark.parametrize(("name", "expected"), [("Hogarth", SCHILLER), ("Olive Outsider", OUTSIDE)])
def test_a_candidate_can_be_viewed_and_previewed(server, reconcile, manifest, name, expected):
    assert reconcile(name) == [(expected, False)]
    view, preview = (
        server.page(manifest[key]["url"].replace("{{id}}", quote(expected, safe="")), follow_redirects=True)
        for key in ("view", "preview")
    )
    assert view.one("h1").text == preview.one("a").text


def test_suggestions(suggest):
    assert suggest("entity", "schil") == suggest("entity", SCHILLER) == [SCHILLER]
    pages = [suggest("entity", "mei", type="Person", cursor=cursor) for cursor in range(0, 60, 10)]
    assert len({id_ for page in pages for id_ in page}) == sum(map(len, pages)) == MEIERS
    assert suggest("type", "corp")[0] == "CorporateBody"
    assert suggest("type", "musical work")[0] == "MusicalWork"
    assert suggest("entity", "Schiller, Friedrich, 1759-1805") == [SCHILLER]
    assert suggest("entity", "Räuber Schiller") == [ROBBERS]
    assert suggest("entity", "Räuber", type="MusicalWork") == []
    assert (
        suggest("property", "year of birth")
        == suggest("property", "Geburtsjahr", lang="de")
        == ["dateOfBirth"]
    )


def test_columns_are_proposed_and_filled(server, manifest):
    address = "".join(manifest["extend"]["propose_properties"].values())
    assert len(checked(server.get(address, params={"type": "Work", "limit": 3}), PROPOSAL)["properties"]) == 3
    proposed = checked(server.get(address, params={"type": "Person"}), PROPOSAL)["properties"]
    asked = json.dumps({"ids": [MERGED, UNKNOWN], "properties": proposed})
    extended = checked(server.post("/reconcile", data={"extend": asked}), EXTENSION)
    assert extended["meta"] == proposed
    goethe = extended["rows"][MERGED]
    assert (goethe["dateOfBirth"], goethe["placeOfDeath"]) == (
        [{"str": "1749"}],
        [{"id": WEIMAR, "name": "Weimar"}],
    )
    assert goethe["variantName"] == [{"str": "Göthe, Johann Wolfgang"}, {"str": "Гёте, Иоганн Вольфганг"}]
    assert extended["rows"][UNKNOWN] == {entry["id"]: [] for entry in proposed}


def test_jsonp(server, manifest):
    text = server.get("/reconcile?callback=jQuery1_2").text
    assert json.loads(text.removeprefix("/**/jQuery1_2(").removesuffix(")")) == manifest
    assert server.get("/reconcile?callback=alert(1)").status_code == 400


@pytest.mark.parametrize(
    ("field", "text", "status", "message"),
    [
        ("queries", "{", 400, "not valid JSON"),
        ("queries", "[" * 100_000, 400, "not valid JSON"),
        ("queries", '{"q":{"query":"\\ud800"}}', 400, "not valid JSON"),
        ("queries", '{"q":{"query":"a","limit":1e999}}', 400, "not valid JSON"),
        ("queries", "[]", 400, "JSON object"),
        ("queries", '{"q":"Goethe"}', 400, "query 'q': write a query as an object"),
        ("queries", '{"q":{"query":1}}', 400, "must be a string"),
        ("queries", '{"q":{"query":"a","limit":0}}', 400, "positive"),
        ("queries", '{"q":{"query":"a","type":"Q5"}}', 400, "no type 'Q5'; use one of"),
        ("queries", '{"q":{"query":"a","properties":[{"pid":"P569","v":1}]}}', 400, "no property 'P569'"),
        ("queries", '{"q":{"query":"a","properties":[1]}}', 400, "write each property"),
        ("queries", json.dumps({n: {"query": "a"} for n in range(1001)}), 413, "100 at a time"),
        ("extend", '{"ids":[1],"properties":[]}', 400, "write `extend`"),
        ("extend", '{"ids":[],"properties":[{"id":"type","settings":{"limit":-1}}]}', 400, "0 or more"),
        (
            "extend",
            '{"ids":[],"properties":[{"id":"type","settings":{"content":[1]}}]}',
            400,
            "id or literal",
        ),
        ("extend", '{"ids":[],"properties":[{"id":"type","settings":3}]}', 400, "write its settings"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_wrong_request_is_explained(server, field, text, status, message):
    response = server.post("/reconcile", data={field: text})
    assert (response.status_code, message in response.text) == (status, True)


def test_a_person_is_not_sure_by_name_alone_and_every_proposed_property_is_taken(server):
    def ask(**properties):
        given = [{"pid": name, "v": value} for name, value in properties.items()]
        return {"query": "Schiller, Friedrich", "properties": given}

    proposed = [
        entry["id"]
        for entry in server.get("/reconcile/properties?type=AuthorityResource").json()["properties"]
    ]
    batch = {name: ask(**{name: "x"}) for name in proposed} | {
        "alone": ask(),
        "dated": ask(dateOfBirth="1759"),
    }
    results = server.post("/reconcile", data={"queries": json.dumps(batch)}).raise_for_status().json()
    alone, dated = (results[key]["result"][0] for key in ("alone", "dated"))
    assert (alone["match"], dated["match"]) == (False, True)
