"""Loads, changes, redirects and deletions give the same store in whatever order they arrive."""

import tempfile
from collections import Counter
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from gnd2rdf.search import index
from gnd2rdf.store.deletions import Deletion
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.writer import Writer
from gnd2rdf.store.nodes import fingerprint
from gnd2rdf.store.succession import succeed
from gnd2rdf.store.updates import plan, plan_deletions

from support.stores import GND, content, deleted, labels, merged, person, pica, prepared, redirect

IDS = ["118540238", "118607626", "118624822", "119232022", "11856014X"]
NAMES = ["Goethe", "Schiller", "Twain", "Lovelace", "Müller", "Толстой"]

ids, names = st.sampled_from(IDS), st.sampled_from(NAMES)
edits = st.tuples(
    st.just("edit"), ids, st.lists(names, min_size=1, max_size=3), st.sets(ids), st.dictionaries(ids, names)
)
forms = st.sampled_from(["no stub", "stub", "no stub", "stub by IDN", "whole record", "purged stub"])


def events(gnd):
    """What can happen next. Those that have absorbed a record are the likeliest to be retired."""
    live = sorted(gnd.live)
    if len(live) < 2:
        return edits
    retiring = st.sampled_from([one for one in live if gnd.absorbed.get(one)] * 3 + live)
    merges = st.tuples(st.just("merge"), retiring, st.sampled_from(live[::-1]), forms)
    return st.one_of(
        merges, st.tuples(st.just("delete"), retiring, st.sampled_from(["stub", "header"])), edits
    )


def idn(gnd_id):
    return "0" + gnd_id[1:]


@dataclass
class Gnd:
    """The authority file itself: it knows its state, and publishes each version of a record."""

    live: dict = field(default_factory=dict)
    absorbed: dict = field(default_factory=dict)
    successor: dict = field(default_factory=dict)
    without_stub: set = field(default_factory=set)
    latest: dict = field(default_factory=dict)
    """For each record its last live version, its last stub and its last header."""
    published: list = field(default_factory=list)

    def happen(self, what, gnd_id, *details):
        # A merged record whose stub never comes goes on listing those that it had absorbed.
        if what == "edit" and not any(merged(gnd_id) in self.latest[i, "live"] for i in self.without_stub):
            self.live[gnd_id] = details
            # To bring a merged record back is to take it off its survivor's list.
            self.successor.pop(gnd_id, None)
            self.without_stub.discard(gnd_id)
            for survivor, absorbed in self.absorbed.items():
                if gnd_id in absorbed:
                    absorbed.remove(gnd_id)
                    if survivor in self.live:
                        self.publish_live(survivor)
            self.publish_live(gnd_id)
        elif what == "delete" and gnd_id in self.live:
            del self.live[gnd_id]
            self.publish_header(gnd_id) if details == ("header",) else self.publish(gnd_id, "stub", deleted)
        elif what == "merge" and gnd_id != details[0] and {gnd_id, details[0]} <= self.live.keys():
            self.merge(gnd_id, *details)

    def merge(self, loser, survivor, form):
        name = self.live.pop(loser)[0][0]
        absorbed = self.absorbed.pop(loser, set())
        self.successor |= dict.fromkeys({loser} | (absorbed & self.without_stub), survivor)
        self.absorbed.setdefault(survivor, set()).update({loser}, absorbed)
        self.publish_live(survivor)
        if form == "no stub":
            self.without_stub.add(loser)
        elif form == "stub by IDN":
            self.publish(loser, "stub", pica, "008@ $azu", f"039I $9{idn(survivor)}")
        elif form == "whole record":
            self.publish(loser, "stub", person, name, "008@ $au", f"039I $9{survivor}$Agnd$0{survivor}")
        else:
            self.publish(loser, "stub", redirect, survivor)
        if form == "purged stub":
            self.publish_header(loser)

    def publish_live(self, gnd_id):
        (name, *variants), links_by_idn, named_links = self.live[gnd_id]
        fields = [f"028@ $P{variant}$4pseu" for variant in variants]
        fields += [f"028R $9{idn(target)}$PSomeone$4bezf$vVater" for target in sorted(links_by_idn)]
        fields += [f"028R $9{idn(to)}$Agnd$0{to}$P{text}$4beza" for to, text in named_links.items()]
        self.publish(
            gnd_id, "live", person, name, *fields, *map(merged, sorted(self.absorbed.get(gnd_id, ())))
        )

    def publish(self, gnd_id, kind, make, *fields):
        self.published.append(make(gnd_id, *fields, idn=idn(gnd_id)).replace("12:00:00", self.now()))
        self.latest[gnd_id, kind] = self.published[-1]

    def publish_header(self, gnd_id):
        self.published.append(Deletion(idn(gnd_id), f"2024-01-01T{self.now()}.000"))
        self.latest[gnd_id, "header"] = self.published[-1]

    def now(self):
        return f"12:{len(self.published) // 60:02}:{len(self.published) % 60:02}"


@st.composite
def arrivals(draw):
    """A history, and what it published: late, twice, and cut into batches anyhow."""
    gnd = Gnd()
    for gnd_id, name in zip(IDS[:4], NAMES, strict=False):
        gnd.happen("edit", gnd_id, [name], set(), {})
    for _ in range(draw(st.integers(2, 10))):
        gnd.happen(*draw(events(gnd)))
    repeats = draw(st.lists(st.sampled_from(gnd.published), max_size=4))
    shuffled = draw(st.permutations(gnd.published + repeats))
    cuts = sorted(draw(st.sets(st.integers(1, len(shuffled) - 1), max_size=5)))
    return gnd, [shuffled[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]


versions_in = cache(prepared)


def runs(batches):
    """(Whether they are headers, a list of deletions or of versions)."""
    for batch in batches:
        for are_headers, run in groupby(batch, lambda item: isinstance(item, Deletion)):
            items = list(run)
            yield are_headers, items if are_headers else [v for text in items for v in versions_in(text)]


class InMemory:
    """The least that the rules need of a store, so that they can be tried on many histories."""

    def __init__(self, batches):
        self.writes, self.times = {}, {}
        for are_headers, items in runs(batches):
            planned = plan_deletions(items, self) if are_headers else plan(items, self)
            self.writes |= {write.version.iri: write for write in planned.writes}
            self.times |= planned.deletions

    def held(self):
        return [write.version for write in self.writes.values()]

    def versions(self, iris):
        return {version.iri: version for version in self.held() if version.iri in iris}

    def survivors(self, iris):
        return [(old, version.iri) for version in self.held() for old in version.merged if old in iris]

    def idn_owners(self, idns):
        return [(version.idn, version.iri) for version in self.held() if version.idn in idns]

    def linking_to(self, idns):
        return [version.iri for version in self.held() if set(version.linked_idns) & set(idns)]

    def deletions(self, idns):
        return {key: time for key, time in self.times.items() if key in idns}

    def shown(self):
        return {iri: (w.status, fingerprint(w.nodes), w.link_names) for iri, w in self.writes.items()}


def order_does_not_matter(drawn):
    gnd, batches = drawn
    store = InMemory(batches)
    assert store.shown() == InMemory([item] for item in gnd.published).shown()
    assert {iri for iri, write in store.writes.items() if write.status == "live"} == {
        GND + i for i in gnd.live
    }


@settings(max_examples=200)
@given(arrivals())
def test_the_rules_give_the_same_in_any_order(drawn):
    order_does_not_matter(drawn)


def drop_older_versions(monkeypatch):
    """Then a merged record comes back to life when its successor's deletion arrives first."""

    def dropping(new, old):
        outcome, kept = succeed(new, old)
        return outcome, old if outcome == "older" else kept

    monkeypatch.setattr("gnd2rdf.store.updates.succeed", dropping)


def forget_early_deletions(monkeypatch):
    """Then a deletion that is harvested before the dump is lost."""
    right = plan_deletions

    def forgetting(items, store):
        return right([item for item in items if store.idn_owners({item.idn})], store)

    monkeypatch.setitem(globals(), "plan_deletions", forgetting)


@pytest.mark.parametrize("break_a_rule", [drop_older_versions, forget_early_deletions])
def test_the_histories_are_varied_enough_to_find_a_wrong_rule(monkeypatch, break_a_rule):
    break_a_rule(monkeypatch)
    search = settings(max_examples=200, phases=[Phase.generate])(given(arrivals())(order_does_not_matter))
    with pytest.raises(AssertionError):
        search()


def load(path, batches, *, one_commit):
    with closing(Writer(path)) as writer:
        for are_headers, group in groupby(runs(batches), lambda run: run[0]):
            lists = [items for _, items in group]
            if one_commit and not are_headers:
                writer.load(lists, Counter())
            else:
                for items in lists:
                    writer.delete(items) if are_headers else writer.apply(items)


@settings(max_examples=25)
@given(arrivals(), st.data())
def test_any_sequence_gives_the_store_of_one_fresh_load(drawn, data):
    gnd, batches = drawn
    first_run = data.draw(st.integers(1, len(batches)))
    with tempfile.TemporaryDirectory() as folder:
        grown, fresh = Path(folder, "grown"), Path(folder, "fresh")
        load(grown, batches[:first_run], one_commit=True)
        load(grown, batches[first_run:], one_commit=data.draw(st.booleans()))
        load(
            fresh, [sorted(gnd.latest.values(), key=lambda item: isinstance(item, Deletion))], one_commit=True
        )
        assert content(grown) == content(fresh)

        # Both could be wrong alike, so the store is also held against what really happened.
        known = {gnd_id for gnd_id, _ in gnd.latest}
        with Store(grown) as store:
            for name in NAMES:
                bearers = {gnd_id for gnd_id, (own, *_) in gnd.live.items() if name in own}
                assert {hit.id for hit in index.search(store, name)} == bearers
                assert {hit.id for hit in index.search(store, name[:3])} == bearers
            for gnd_id in known:
                end = gnd_id
                while end in gnd.successor:
                    end = gnd.successor[end]
                status = "live" if gnd_id in gnd.live else "redirected" if end != gnd_id else "deleted"
                assert store.resolve(GND + gnd_id) == (status, GND + end)
            for gnd_id, (_, links, _) in gnd.live.items():
                pairs = store.description(GND + gnd_id).nodes[f"<{GND}{gnd_id}>"]
                linked = {o for p, o in pairs if p.endswith("#familialRelationship>") and o[0] == "<"}
                assert linked == {f"<{GND}{target}>" for target in links if target in known}
        expected = {}
        for _, links_by_idn, named_links in gnd.live.values():
            for target, name in (dict.fromkeys(links_by_idn & known, "Someone") | named_links).items():
                expected[target] = [min([name, *expected.get(target, [])])]
        assert labels(grown) == expected | {gnd_id: own[:1] for gnd_id, (own, *_) in gnd.live.items()}
