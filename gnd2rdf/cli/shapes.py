"""gnd2rdf shapes"""

import click

from gnd2rdf.cli.options.config import current_config
from gnd2rdf.cli.options.validating import rules_option


@click.command()
@rules_option
@click.option("--core", is_flag=True, help="Leave out the SPARQL constraints, for a validator that has none.")
@click.option("-o", "--output", type=click.Path(dir_okay=False), help="Write to this file.")
def shapes(rule_sets: tuple[str, ...], core: bool, output: str | None) -> None:
    """Print the SHACL shapes as one Turtle file, for any validator.

    \b
    Examples:
      gnd2rdf shapes -o gnd-shapes.ttl
      pyshacl -s gnd-shapes.ttl werk.ttl
      gnd2rdf shapes --rules all --core
    """
    from gnd2rdf.validation import shapes_turtle
    from gnd2rdf.writers.files import open_output
    from gnd2rdf.writers.suffixes import format_for

    format_for(output, {"turtle": [".ttl", ".turtle", ".n3"]}, "turtle")
    turtle = shapes_turtle(rule_sets, current_config().name_codes, core=core)
    with open_output(output) as file:
        file.write(turtle.encode())
