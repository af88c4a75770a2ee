"""The `plantrisk` command."""

import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

import click

from .commands.run import run
from .commands.sharing import link, publish
from .commands.store import store
from .files.samples import load_sample, sample_names
from .model.version import VERSION

_APP = Path(__file__).resolve().parents[1] / "app.py"


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives redirected output a code page that has no β, no 10⁻⁴ and no Chinese.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    flags = sys.argv[1:]
    if flags and (not flags[0].startswith("--") or flags[0] in ("--help", "--version")):
        commands()
    else:
        _launch(flags)


def _launch(flags: Sequence[str]) -> None:
    from streamlit.web.cli import main as streamlit

    # Flags come before the environment, so either can still choose another address.
    os.environ.setdefault("STREAMLIT_SERVER_ADDRESS", "127.0.0.1")
    streamlit(["run", str(_APP), *flags], prog_name="plantrisk")


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION)
def commands() -> None:
    """Process-safety and reliability methods for chemical plants.

    With no command, it starts the dashboard on 127.0.0.1 and takes Streamlit's flags, such as --server.port 8600.
    CASE is a case file, a workbook, a sample's name, a self-contained link, or the link of a publication on this
    machine.
    """


@commands.command()
def samples() -> None:
    """List the samples: name, method and title."""
    for name in sample_names():
        case = load_sample(name)
        click.echo(f"{name:<32}{case.method:<12}{case.title}")


for _command in (run, link, publish, store):
    commands.add_command(_command)
