"""gnd2rdf shapes"""

import click

rules_option = click.option(
    "--rules", "rule_sets", metavar="SET", multiple=True, help="Apply another rule set too: nl or gnd-older."
)


@click.command()
@rules_option
@click.option("-o", "--output", type=click.Path(dir_okay=False), help="Write to this file.")
def shapes(rule_sets: tuple[str, ...], output: str | None) -> None:
    """Print the SHACL shapes as one Turtle file, for any validator.

    \b
    Examples:
      gnd2rdf shapes -o gnd-shapes.ttl
      pyshacl -s gnd-shapes.ttl werk.ttl
      gnd2rdf shapes --rules nl
    """
    from gnd2rdf.validation import shapes_turtle
    from gnd2rdf.writers.files import open_output

    turtle = shapes_turtle(rule_sets)
    with open_output(output) as file:
        file.write(turtle.encode())
