"""Frequent fragments of molecules."""

from collections.abc import Sequence
from typing import Any, Literal, Unpack, cast

from nx_copine._model.methods import CmFSM, GSpan, MoFa
from nx_copine._parallel.settings import RunOptions
from nx_copine._results.fragments import Fragments
from nx_copine.chem._job import FragmentJob


def frequent_fragments(
    molecules: Any,
    min_support: int | float,
    *,
    kind: Literal["all", "closed", "maximal"] = "all",
    min_edges: int = 1,
    max_edges: int | None = None,
    rings: bool = False,
    core: Any = None,
    against: Any = None,
    max_against_support: int | float | None = None,
    atom_label: str | Sequence[str] | None = "element",
    hydrogens: Literal["implicit", "explicit"] = "implicit",
    errors: Literal["warn", "raise"] = "warn",
    method: str | GSpan | MoFa | CmFSM = "auto",
    **run: Unpack[RunOptions],
) -> Fragments:
    """Find every connected fragment that occurs in at least `min_support` of `molecules`.

    Parameters
    ----------
    molecules : iterable, mapping or Series of SMILES or RDKit Mols
        Also an RDKit supplier, or what :func:`~nx_copine.read_graphs` returned for molecules. Their
        ids are their positions, the mapping's keys or the index. They are not changed.
    min_support : int or float
        A number of molecules, or a share of those that could be read, which is rounded up.
    kind : {"all", "closed", "maximal"}
        A fragment is closed if no larger one has the same support, and maximal if no larger one is
        frequent. Only fragments that `rings` and `max_edges` allow count as larger.
    min_edges, max_edges : int
        Bounds on the number of bonds. ``min_edges=0`` adds the single atoms.
    rings : bool
        Tell ring bonds from chain bonds, and allow a ring bond only in a whole ring of at most 8
        atoms. So a bond that is only in larger rings is in no fragment.
    core : str, Mol or Fragment, optional
        Only fragments that contain this one. A SMILES, which may be part of an aromatic ring, or a
        Mol is compared by its elements and bond types, and by charges if `atom_label` has them.
    against : like `molecules`, optional
        Molecules to compare with, such as the inactive ones. The result gains
        ``against_supports``, ``odds_ratios``, ``p_values`` and ``q_values``.
    max_against_support : int or float, optional
        Keep only the fragments that are in at most this number or share of `against`, rounded down.
    atom_label : str, list of str or None
        What two atoms must share to match: any of ``"element"``, ``"charge"``, ``"aromatic"``,
        ``"ring"`` and ``"hydrogen_count"``.
    hydrogens : {"implicit", "explicit"}
        Whether fragments have hydrogen atoms. How a molecule was written makes no difference.
    errors : {"warn", "raise"}
        What a row does that is missing, empty or does not parse. With ``"warn"`` it is in no
        support, and the result's ``invalid`` lists it.
    method, **run
        See :func:`~nx_copine.frequent_subgraphs`.

    Returns
    -------
    Fragments
        Highest support first.

    Examples
    --------
    >>> from nx_copine.chem import frequent_fragments
    >>> frequent_fragments(["CCCO", "CCCN", "O"], 0.6, kind="maximal").smarts
    ['[#6]-[#6]-[#6]']
    >>> acids, others = ["CC(=O)O", "OC(=O)c1ccccc1"], ["CCO", "CC(C)=O"]
    >>> frequent_fragments(acids, 2, against=others, max_against_support=0, max_edges=2).smarts
    ['[#6](=[#8])-[#8]']

    See Also
    --------
    FragmentFingerprint, nx_copine.frequent_subgraphs

    Notes
    -----
    A bond's label is its type: single, double, triple, quadruple, aromatic or other, which includes
    dative. Stereochemistry and isotopes are ignored, and a salt is one disconnected graph. Cores,
    contrasts and whole rings are ideas of MoFa, by C. Borgelt, M. Berthold and H. Hofer.
    """
    job = FragmentJob(
        molecules,
        min_support,
        run,
        kind=kind,
        min_edges=min_edges,
        max_edges=max_edges,
        rings=rings,
        core=core,
        against=against,
        max_against_support=max_against_support,
        atom_label=atom_label,
        hydrogens=hydrogens,
        errors=errors,
        method=method,
    )
    return cast(Fragments, job.collect())
