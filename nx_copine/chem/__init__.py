"""Frequent fragments of molecules. This needs RDKit: ``pip install "nx-copine[chem]"``."""

from typing import TYPE_CHECKING as _TYPE_CHECKING

from nx_copine._adapters.molecules import Occurrence
from nx_copine._results.fragments import Fragment, Fragments
from nx_copine.chem._frequent import frequent_fragments

__all__ = ["Fragment", "FragmentFingerprint", "Fragments", "Occurrence", "frequent_fragments"]

if _TYPE_CHECKING:
    from nx_copine.chem._fingerprint import FragmentFingerprint
else:

    def __getattr__(name: str) -> object:
        if name != "FragmentFingerprint":
            raise AttributeError(f"module 'nx_copine.chem' has no attribute {name!r}")
        from nx_copine.chem._fingerprint import FragmentFingerprint  # scikit-learn is slow to load

        return FragmentFingerprint

    def __dir__() -> list[str]:
        return __all__
