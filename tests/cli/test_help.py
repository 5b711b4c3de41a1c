import re

from support import run


def sections(*command):
    parts = re.split(r"(?m)^(\w[\w ]*):\n", run(*command, "--help").out)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def test_commands_are_grouped_by_job():
    assert re.findall(r"(?m)^  (\w+)", sections()["Check and repair"])[:2] == ["validate", "fix"]


def test_shared_options_stand_apart_from_a_commands_own():
    found = sections("convert")
    where = {flag: title for title, text in found.items() for flag in re.findall(r"(?m)^  (--[\w-]+)", text)}
    assert [where[flag] for flag in ("--profile", "--ids", "--encoding")] == [
        "Options",
        "Selecting",
        "Reading",
    ]
