"""`gnd2rdf examples`."""

from pathlib import Path

import click

from gnd2rdf.cli.options.reading import say
from gnd2rdf.model.vocab import DATA
from gnd2rdf.text.phrases import counted


@click.command()
def examples() -> None:
    """Copy the files that the guides use into the folder examples/ here. A file that is there stays."""
    shipped, copied = DATA / "examples", 0
    for source in sorted(filter(Path.is_file, shipped.rglob("*"))):
        target = "examples" / source.relative_to(shipped)
        if not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(source.read_bytes())
            copied += 1
    say(f"examples/: {counted(copied, 'file')} copied")
