"""The ids in a list, a BEACON file or any other text. It streams, and a copy keeps every other byte."""

import codecs
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, takewhile
from typing import BinaryIO

from gnd2rdf.model.identifiers import has_gnd_form, parse_id
from gnd2rdf.resolving import markup
from gnd2rdf.resolving.markup import REACH, Surroundings
from gnd2rdf.resolving.occurrences import Occurrence, answers
from gnd2rdf.resolving.spellings import Mention, listed_ids, marked_ids, replaced, successor
from gnd2rdf.store.embedded.reader import Store

_Found = tuple[Mention, Surroundings]

_LINE = re.compile(r"[^\r\n]+")
_BEACON = re.compile(r"(?im)^#(?:FORMAT:?\s+(?:PND-)?BEACON|(?:PREFIX|TARGET):?\s+https?:)")
_OTHER_PREFIX = re.compile(r"(?im)^#PREFIX:?\s+(?!\S*(?:gnd|pnd))\S")
_UNDECODED = re.compile("[\udc80-\udcff]+")


def kind_of(head: str) -> str:
    """`beacon`, `list`, `markup` or `text`, by the start of a file."""
    head = head.lstrip("\ufeff \t\r\n")
    if head.startswith("#") and _BEACON.search(head):
        return "text" if _OTHER_PREFIX.search(head) else "beacon"
    lines = [line.strip() for line in _LINE.findall(head)[:200] if not line.lstrip().startswith("#")]
    starts = [
        re.split(r"(?<!\))[\s,;|]", line.strip("\"'"), maxsplit=1)[0].strip("\"'") for line in lines if line
    ]
    are_ids = [has_gnd_form(parse_id(start).value.upper()) for start in starts]
    # Under a header of several cells, a first column of numbers may hold anything.
    is_table = not any(are_ids[:1]) and bool(lines and re.search("[,;\t|]", lines[0]))
    if (
        any(are_ids)
        and 2 * sum(are_ids) >= len(are_ids) - 1
        and not is_table
        and not head.startswith("<http")
    ):
        return "list"
    return "markup" if re.match(r"<(?!\w+://)[?!a-zA-Z]", head) else "text"


@dataclass
class TextFile:
    name: str
    kind: str
    codec: str
    store: Store | None
    without_id: int = 0
    """The number of elements that claim to hold a GND id, and hold another text."""
    first_without_id: int = 0

    def occurrences(self, chunks: Iterable[bytes], copy: BinaryIO | None) -> Iterator[list[Occurrence]]:
        errors = "surrogatepass" if self.codec.startswith(("utf-16", "utf-32")) else "surrogateescape"
        decoder = codecs.getincrementaldecoder(self.codec)(errors)
        text, start, line, line_end = "", 0, 1, ""
        for chunk in chain(chunks, [b""]):
            text += decoder.decode(chunk)
            line_end = line_end or ("\r" if "\r" in text and "\n" not in text else "\n")
            # What lies near the end waits for the next chunk, which may hold the rest of an id or its name.
            stop = _border(text, start, len(text) - REACH, line_end) if chunk else len(text)
            found = list(self._found(text, start, stop, line, line_end))
            stop = max([stop, *(mention.end for mention, _ in found[-1:])])
            known = answers(self.store, [mention.id for mention, _ in found])
            occurrences, changes, counted = [], [], start
            for mention, (record, field, name) in found:
                line, counted = line + text.count(line_end, counted, mention.start), mention.start
                if new := successor(mention, known[mention.id]) if copy else "":
                    changes.append((Mention(mention.start - start, mention.end - start, ""), new))
                place = self.name, line, _legible(record), field
                occurrences.append(Occurrence(*place, known[mention.id], _legible(name), replaced=bool(new)))
            if copy:
                copy.write(replaced(text[start:stop], changes).encode(self.codec, errors))
            yield occurrences
            line += text.count(line_end, counted, stop)
            text, start = text[max(0, stop - REACH) :], min(stop, REACH)
        if copy:
            copy.write(decoder.getstate()[0])

    def _found(self, text: str, start: int, stop: int, line: int, line_end: str) -> Iterator[_Found]:
        if self.kind in ("list", "beacon"):
            for row in _LINE.finditer(text, start, stop):
                mentions, name = _in_line(row[0], self.kind)
                for at, end, found in mentions:
                    yield Mention(row.start() + at, row.start() + end, found), Surroundings(name=name)
            return
        by_start = {one.start: one for one in _marked_between(text, start, stop)}
        if self.kind == "text":
            yield from ((mention, Surroundings()) for mention in by_start.values())
            return
        for at, mention in takewhile(lambda pair: pair[0] < stop, markup.declared_ids(text, start)):
            if mention:
                by_start[at] = mention
            else:
                self.without_id += 1
                self.first_without_id = self.first_without_id or line + text.count(line_end, start, at)
        yield from ((mention, markup.surroundings(text, mention)) for mention in sorted(by_start.values()))


def _border(text: str, start: int, end: int, line_end: str) -> int:
    """After the last line end up to `end`, or else after the last sign that parts the ids of a list."""
    borders = (text.rfind(sign, start, max(0, end)) + 1 for sign in f"{line_end},;\t ")
    return next(filter(None, borders), max(start, end))


def _marked_between(text: str, start: int, stop: int) -> Iterator[Mention]:
    """The prefix of an id may lie before `start`."""
    mentions = takewhile(lambda one: one.start < stop, marked_ids(text, max(0, start - 100)))
    return (mention for mention in mentions if mention.start >= start)


def _in_line(line: str, kind: str) -> tuple[list[Mention], str]:
    """The ids of a line, and the name beside them."""
    line = line.replace("\ufeff", " ")
    if line.lstrip().startswith("#"):
        return list(marked_ids(line)) if kind == "beacon" else [], ""
    if kind == "beacon":
        source, annotation, *_ = *line.split("|"), ""
        # The annotation may also be a number of hits, or the target.
        is_name = any(map(str.isalpha, annotation)) and "://" not in annotation
        mentions = listed_ids(source) + list(marked_ids(line, len(source)))
        return mentions, annotation.strip() if is_name else ""
    mentions = listed_ids(line.partition(" #")[0]) if any(map(str.isdigit, line)) else []
    rest = line[mentions[0].end :] if len(mentions) == 1 else ""
    return mentions, rest.strip(" \t,;|\"'#") if re.match(r"[\"']?[\s,;|]", rest) else ""


def _legible(text: str) -> str:
    """Bytes that are no UTF-8 are most likely Windows-1252."""
    if text.isascii():
        return text
    text = _UNDECODED.sub(
        lambda found: found[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
    )
    return text.encode(errors="replace").decode()
