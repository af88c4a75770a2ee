"""Writes small files in each format, and imports them."""

import csv
import io
import zipfile
from types import SimpleNamespace

import openpyxl

from engine import load_case
from engine.files.importing.formats.cells import Block
from engine.files.importing.formats.source import Source
from engine.files.importing.options import ImportOptions
from engine.files.importing.tables import Request, import_tables
from engine.model.problems import refuse

LPG = load_case("lpg-tank")


def read(data, case=LPG, table="variables", block=None, mode="replace", **said):
    source = Source(data.encode() if isinstance(data, str) else data)
    options = ImportOptions(block=block and Block.parse(block), **said)
    case, imports = import_tables(case, {table: Request(source, options, mode=mode)})
    account, rows, changes = imports[table].account, imports[table].rows, imports[table].changes
    refuse(account.problems)
    return SimpleNamespace(
        case=case, rows=rows, changes=changes, notes=account.notes, warned=" ".join(account.warnings)
    )


def as_csv(lines):
    csv.writer(out := io.StringIO()).writerows(lines)
    return out.getvalue()


def as_xlsx(prepare=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line)
    if prepare:
        prepare(sheet)
    book.save(out := io.BytesIO())
    return out.getvalue()


def as_ods(rows, styles="", columns=""):
    """Takes the XML of the rows, as the OpenDocument standard has it."""
    spaces = (
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style", "datastyle")
    )
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"<office:document-content {' '.join(spaces)}><office:automatic-styles>{styles}</office:automatic-styles>"
            f'<office:body><office:spreadsheet><table:table table:name="Data">{columns}{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return out.getvalue()


def ods_row(*cells, attributes=""):
    def one(cell):
        if str(cell).startswith("<table:"):
            return cell
        kind = (
            'office:value-type="string"'
            if isinstance(cell, str)
            else f'office:value-type="float" office:value="{cell}"'
        )
        return f"<table:table-cell {kind}><text:p>{cell}</text:p></table:table-cell>"

    return f"<table:table-row {attributes}>{''.join(map(one, cells))}</table:table-row>"
