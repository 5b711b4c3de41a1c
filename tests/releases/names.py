"""Prints the names that a program may rely on, a group on each line. A release keeps them in VERSION.txt."""

import inspect
import re
from pathlib import Path

import click
from click.testing import CliRunner

import gnd2rdf
from gnd2rdf.cli import main


def of_commands():
    context = click.Context(main)
    for name in main.list_commands(context):
        options = [p for p in main.get_command(context, name).params if isinstance(p, click.Option)]
        yield f"command {name}", [flag for option in options for flag in option.opts + option.secondary_opts]
        for option in options:
            # All commands share these two.
            is_shared = option.opts[-1] in ("--from", "--dialect")
            if isinstance(option.type, click.Choice) and (name == "convert" or not is_shared):
                yield f"values of {name} {option.opts[-1]}", list(option.type.choices)


def parameters(function):
    """One that can be given by position has its position."""
    listed = inspect.signature(function).parameters.values()
    return [p.name if p.kind >= p.KEYWORD_ONLY else f"{at}:{p.name}" for at, p in enumerate(listed)]


def of_python():
    yield "package", gnd2rdf.__all__
    for name in gnd2rdf.__all__:
        found = getattr(gnd2rdf, name)
        if inspect.isfunction(found):
            yield f"function {name}", parameters(found)
        elif issubclass(found, Exception):
            yield f"bases of {name}", [base.__name__ for base in found.__mro__[1:-3]]
        elif name == "Store":
            for method in (method for method in vars(found) if not method.startswith("_")):
                yield f"method Store.{method}", parameters(getattr(found, method))


def of_data():
    def printed(*arguments):
        return CliRunner().invoke(main, arguments).output

    sets = ["gnd", "gnd-older", "nl"] + ["format", "links"] * (gnd2rdf.__version__ != "0.1.0")
    for name in sets:
        shapes = printed("shapes", "--rules", name)
        listed = printed("rules", "--rules", name).split()
        yield f"rules {name}", sorted(set(re.findall(r"rule:([\w-]+)", shapes)).intersection(listed))
    root = Path(gnd2rdf.__file__).parent.parent
    yield "queries", sorted(path.stem for path in root.glob("examples/queries/*.rq"))
    yield "terms", sorted(set(re.findall(r"(?m)^gndx:(\w+)", (root / "vocab/gndx.ttl").read_text("utf-8"))))


if __name__ == "__main__":
    for group, names in (*of_commands(), *of_python(), *of_data()):
        print(f"{group}:", *names)
