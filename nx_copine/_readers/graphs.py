"""A collection of graphs or molecules, from a file or a folder."""

import re
from typing import Literal, get_args

from nx_copine._readers.collection import GraphFile
from nx_copine._readers.gspan import read_gspan
from nx_copine._readers.header import Column
from nx_copine._readers.molecules import MoleculeColumns
from nx_copine._readers.sdf import STRUCTURE_END, read_sdf
from nx_copine._readers.smiles import read_smiles, smi_table
from nx_copine._readers.source import PathLike, Source
from nx_copine._readers.table import TextTable
from nx_copine._readers.text import Text
from nx_copine._readers.tudataset import is_edge_file, read_tudataset
from nx_copine._readers.workbook import Sheet, is_workbook
from nx_copine._support.checks import check_choice

Format = Literal["gspan", "tudataset", "sdf", "smi", "table"]

_FORMAT_OF = {"gspan": "gspan", "lg": "gspan", "csv": "table", "tsv": "table"}
_FORMAT_OF |= dict.fromkeys(["sdf", "sd", "mol"], "sdf")
_FORMAT_OF |= dict.fromkeys(["smi", "smiles", "ism", "can", "cxsmiles"], "smi")

_GSPAN_LINE = re.compile(rb"^[ \t]*(t[ \t]*#|[tv][ \t]+-?\d)", re.MULTILINE | re.IGNORECASE)
_OTHER_EXTENSIONS = ("mol2", "pdb", "pdbqt", "cif", "xyz", "inchi", "cml", "cdx", "cdxml", "rxn")
_SNIFFED_BYTES = 2**16

_FIELDS = {"name_column", "class_column"}
_OPTIONS_OF = {
    "gspan": {"directed"},
    "tudataset": {"directed"},
    "sdf": _FIELDS,
    "smi": {"smiles_column", "delimiter", *_FIELDS},
    "table": {"smiles_column", "delimiter", *_FIELDS},
    "xlsx": {"smiles_column", "sheet", *_FIELDS},
}


def read_graphs(
    path: PathLike,
    *,
    format: Format | None = None,
    directed: bool | None = None,
    smiles_column: Column | None = None,
    name_column: Column | None = None,
    class_column: Column | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> GraphFile:
    """Read many graphs or molecules, for :func:`frequent_subgraphs` or ``frequent_fragments``.

    Mining them builds no graph objects. :doc:`/files` has the rules of each format.

    Parameters
    ----------
    path : path
        gSpan text, a TUDataset folder, SDF, ``.smi``, or a table with a column of SMILES as text
        or ``.xlsx``. A file may be gzipped. Molecules need RDKit.
    format : {"gspan", "tudataset", "sdf", "smi", "table"}, optional
        By default the extension decides, or else the content.
    directed : bool, optional
        Whether edges have a direction. By default only gSpan's ``d`` lines do.
    smiles_column, name_column, class_column : str or int, optional
        A column by name or by number from 1, or an SDF field. By default the header decides.
    delimiter : str, optional
        What separates a table's cells. ``" "`` is any run of white space.
    encoding : str, optional
        For a file with no byte-order mark that is not UTF-8.
    sheet : str, optional
        The sheet to read in a workbook.

    Returns
    -------
    sequence
        An element is built on access: a frozen networkx graph with ``"label"`` on its nodes and
        edges, or an RDKit molecule (``None`` if it does not parse). A slice, a mask or a list of
        positions gives another such sequence. ``names`` and ``classes`` have an entry for each
        graph, ``properties`` has every column or field, and ``summary`` says how it was read.

    Raises
    ------
    ValueError
        If the file is broken or ambiguous. The message has the line and the remedy.

    Examples
    --------
    >>> import networkx as nx, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "graphs.txt")
    ...     _ = path.write_text("t # water\\nv 0 O\\nt # methanol\\nv 0 C\\nv 1 O\\ne 0 1 1\\n")
    ...     graphs = nx.copine.read_graphs(path)
    >>> graphs.names, list(graphs[1].edges(data="label"))
    (['water', 'methanol'], [(0, 1, 1)])
    """
    check_choice("format", format, (None, *get_args(Format)))
    check_choice("directed", directed, (None, True, False))
    source, columns = Source(path), MoleculeColumns(smiles_column, name_column, class_column)

    def check_options(kind: str) -> None:
        given = {
            "directed": directed or None,
            "smiles_column": smiles_column,
            "name_column": name_column,
            "class_column": class_column,
            "delimiter": delimiter,
            "sheet": sheet,
        }
        for name, value in given.items():
            if value is not None and name not in _OPTIONS_OF[kind]:
                raise source.error(f"{name} does not apply to the format {kind!r}. Leave it out.")

    if format is None and source.extension in _OTHER_EXTENSIONS:
        raise source.error(
            f".{source.extension} files are not read. Convert it to SDF or SMILES, or load it with "
            "RDKit and pass the molecules."
        )
    graphs: GraphFile
    is_folder = source.path.is_dir() or is_edge_file(source.path)
    if format == "tudataset" or (format is None and is_folder):
        check_options("tudataset")
        graphs = read_tudataset(source, encoding, bool(directed))
    elif is_workbook(source, content := source.read()):
        check_options("xlsx")
        graphs = read_smiles(Sheet(source, content, sheet, "sheet"), columns)
    else:
        text = Text(source, encoding, content)
        del content
        kind = format or _FORMAT_OF.get(source.extension) or _format_of_content(text)
        check_options(kind)
        if kind == "gspan":
            graphs = read_gspan(text, directed)
        elif kind == "sdf":
            graphs = read_sdf(text, columns)
        else:
            table = smi_table(text, delimiter) if kind == "smi" else TextTable(text, delimiter, "")
            graphs = read_smiles(table, columns)
    graphs.summary = source.summary()
    return graphs


def _format_of_content(text: Text) -> str:
    start = text.data[:_SNIFFED_BYTES]
    if STRUCTURE_END.search(start):
        return "sdf"
    if _GSPAN_LINE.search(start) or not start.strip():
        return "gspan"
    return "table" if b"smiles" in start.lower() or b'"' in start else "smi"
