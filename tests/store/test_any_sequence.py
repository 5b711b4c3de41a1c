"""Any sequence of loads, changes, redirects and deletions equals one fresh load of the final state."""

import tempfile
from collections import Counter
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from gnd2rdf.search import index
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.writer import Writer

from support.stores import GND, content, deleted, merged, person, pica, prepared, redirect

IDS = ["118540238", "118607626", "118624822", "119232022", "11856014X"]
NAMES = ["Goethe", "Schiller", "Twain", "Lovelace", "Müller", "Толстой"]

ids = st.sampled_from(IDS)
edits = st.tuples(
    st.just("edit"), ids, st.lists(st.sampled_from(NAMES), min_size=1, max_size=3), st.sets(ids)
)
merges = st.tuples(st.just("merge"), ids, ids, st.sampled_from(["stub", "stub by IDN", "whole record"]))
histories = st.lists(
    st.one_of(edits, edits, merges, st.tuples(st.just("delete"), ids)), min_size=1, max_size=12
)


def idn(gnd_id):
    return "0" + gnd_id[1:]


@dataclass
class Gnd:
    """The authority file itself: it knows its state, and publishes each version of a record."""

    live: dict = field(default_factory=dict)
    absorbed: dict = field(default_factory=dict)
    successor: dict = field(default_factory=dict)
    latest: dict = field(default_factory=dict)
    published: list = field(default_factory=list)

    def happen(self, what, gnd_id, *details):
        if what == "edit":
            self.live[gnd_id] = details
            # To bring a merged record back is to take it off its survivor's list.
            self.successor.pop(gnd_id, None)
            for survivor, absorbed in self.absorbed.items():
                if gnd_id in absorbed:
                    absorbed.remove(gnd_id)
                    self.publish(survivor)
            self.publish(gnd_id)
        elif what == "delete" and gnd_id in self.live:
            del self.live[gnd_id]
            self.absorbed.pop(gnd_id, None)
            self.publish(gnd_id, deleted)
        elif what == "merge" and gnd_id != details[0] and {gnd_id, details[0]} <= self.live.keys():
            self.merge(gnd_id, *details)

    def merge(self, loser, survivor, form):
        name = self.live.pop(loser)[0][0]
        self.successor[loser] = survivor
        self.absorbed.setdefault(survivor, set()).update({loser}, self.absorbed.pop(loser, ()))
        self.publish(survivor)
        if form == "stub":
            self.publish(loser, redirect, survivor)
        elif form == "stub by IDN":
            self.publish(loser, pica, "008@ $azu", f"039I $9{idn(survivor)}")
        else:
            self.publish(loser, person, name, "008@ $au", f"039I $9{survivor}$Agnd$0{survivor}")

    def publish(self, gnd_id, make=person, *fields):
        if make is person and not fields:
            (name, *variants), links = self.live[gnd_id]
            fields = [name, *(f"028@ $P{variant}$4pseu" for variant in variants)]
            fields += [f"028R $9{idn(target)}$PSomeone$4bezf$vVater" for target in sorted(links)]
            fields += map(merged, sorted(self.absorbed.get(gnd_id, ())))
        number = len(self.published)
        text = make(gnd_id, *fields, idn=idn(gnd_id)).replace(
            "12:00:00", f"12:{number // 60:02}:{number % 60:02}"
        )
        self.latest[gnd_id] = text
        self.published.append(text)


def load(path, batches, *, one_commit):
    with closing(Writer(path)) as writer:
        entries = [prepared("".join(batch)) for batch in batches]
        if one_commit:
            writer.load(entries, Counter())
        else:
            for batch in entries:
                writer.apply(batch)


@settings(max_examples=50)
@given(histories, st.data())
def test_any_sequence_gives_the_store_of_one_fresh_load(history, data):
    gnd = Gnd()
    for gnd_id, name in zip(IDS[:3], NAMES, strict=False):
        gnd.happen("edit", gnd_id, [name], set())
    for event in history:
        gnd.happen(*event)
    # Versions come late, twice, and cut into batches anyhow.
    repeats = data.draw(st.lists(st.sampled_from(gnd.published), max_size=4))
    arrivals = data.draw(st.permutations(gnd.published + repeats))
    cuts = sorted(data.draw(st.sets(st.integers(1, len(arrivals) - 1), max_size=5)))
    batches = [arrivals[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
    first_run = data.draw(st.integers(1, len(batches)))

    with tempfile.TemporaryDirectory() as folder:
        grown, fresh = Path(folder, "grown"), Path(folder, "fresh")
        load(grown, batches[:first_run], one_commit=True)
        load(grown, batches[first_run:], one_commit=data.draw(st.booleans()))
        load(fresh, [gnd.latest.values()], one_commit=True)
        assert content(grown) == content(fresh)

        # Both could be wrong alike, so the store is also held against what really happened.
        with Store(grown) as store:
            for name in NAMES:
                bearers = {gnd_id for gnd_id, (names, _) in gnd.live.items() if name in names}
                assert {hit.id for hit in index.search(store, name)} == bearers
                assert {hit.id for hit in index.search(store, name[:3])} == bearers
            for gnd_id in gnd.latest:
                end = gnd_id
                while end in gnd.successor:
                    end = gnd.successor[end]
                status = "live" if gnd_id in gnd.live else "redirected" if end != gnd_id else "deleted"
                assert store.resolve(GND + gnd_id) == (status, GND + end)
            for gnd_id, (_, links) in gnd.live.items():
                pairs = store.description(GND + gnd_id).nodes[f"<{GND}{gnd_id}>"]
                linked = {o for p, o in pairs if p.endswith("#familialRelationship>") and o[0] == "<"}
                assert linked == {f"<{GND}{target}>" for target in links if target in gnd.latest}
