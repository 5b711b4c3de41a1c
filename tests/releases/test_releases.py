"""What was written against a release keeps working. The files beside this one are never edited."""

import sys
from pathlib import Path

import pytest

from support.examples import execute, run_examples

HERE = Path(__file__).parent


def groups(text):
    pairs = (f"{line} ".split(": ", 1) for line in text.splitlines())
    return {group: set(names.split()) for group, names in pairs}


@pytest.mark.parametrize("script", sorted(HERE.glob("*.md")), ids=lambda path: path.stem)
def test_a_script_gives_what_it_gave_in_its_release(script, tmp_path):
    run_examples(script.read_text("utf-8"), tmp_path)


def test_no_name_of_a_release_is_gone(tmp_path):
    today = groups(execute([sys.executable, HERE / "names.py"], tmp_path).stdout)
    # This option takes more than a list now, and the script of 0.1 tries it.
    today["values of search --type"] = today["values of convert --type"]
    released = {path.stem: groups(path.read_text("utf-8")) for path in HERE.glob("*.txt")}
    gone = {
        (release, group): names - today.get(group, set())
        for release, listed in released.items()
        for group, names in listed.items()
        if group not in today or names - today[group]
    }
    assert len(released) > 1 and gone == {}
