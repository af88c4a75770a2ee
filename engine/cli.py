"""The `plantrisk` command."""

import click

from .evaluation import evaluate
from .files.loading import load_case
from .files.result_json import result_json
from .problems import InputError


@click.group()
def main() -> None:
    """Process-safety and reliability methods for chemical plants."""


@main.command()
@click.argument("source", metavar="CASE")
@click.option("--json", "as_json", is_flag=True)
@click.option("--what-if", is_flag=True)
def run(source: str, as_json: bool, what_if: bool) -> None:
    """Evaluate a case."""
    try:
        result = evaluate(load_case(source), what_if=what_if)
    except InputError as error:
        click.echo(str(error), err=True)
        raise SystemExit(2) from None
    click.echo(result_json(result) if as_json else result.verdict)
