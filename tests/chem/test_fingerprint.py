import pickle

import numpy as np
import pandas as pd
import pytest
from rdkit import Chem
from sklearn.base import clone
from sklearn.compose import make_column_transformer
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import RidgeClassifier
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline

import nx_copine as copine
from nx_copine.chem import FragmentFingerprint, frequent_fragments
from tests.support.molecules import nci
from tests.support.pace import tiny_steps

pytestmark = pytest.mark.kernels

TRAINING, UNSEEN = nci()[:200], nci()[200:300]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"kind": "closed", "min_edges": 0, "atom_label": ["element", "charge", "ring"]},
        {"rings": True, "kind": "maximal"},
        {"core": "cO", "atom_label": ["element", "hydrogen_count"]},
        {"hydrogens": "explicit", "max_edges": 5},
    ],
)
def test_columns_are_the_mined_fragments_as_rdkit_finds_them(options):
    fingerprint = FragmentFingerprint(8, n_jobs=2, **options)
    mined = frequent_fragments(TRAINING, 8, **options).to_sparse().toarray()
    assert mined.any()
    assert np.array_equal(fingerprint.fit_transform(TRAINING).toarray(), mined)
    assert np.array_equal(fingerprint.transform(TRAINING).toarray(), mined)
    queries = list(map(Chem.MolFromSmarts, fingerprint.get_feature_names_out()))
    molecules = list(map(Chem.MolFromSmiles, UNSEEN))
    with tiny_steps(budget=500, room=4096):
        matrix = fingerprint.transform(molecules)
    assert (matrix.format, matrix.dtype, matrix.indices.dtype) == ("csr", np.uint8, np.int32)
    expected = [[molecule.HasSubstructMatch(query) for query in queries] for molecule in molecules]
    assert matrix.toarray().tolist() == expected


def test_a_bad_row_stays_as_zeros():
    fingerprint = FragmentFingerprint(1).fit(["CO"])
    with pytest.warns(copine.CopineWarning, match="3 rows of X: 0 .*zeros"):
        matrix = fingerprint.transform([None, "CO", "c1", "[U]", ""])
    assert matrix.toarray().tolist() == [[0], [1], [0], [0], [0]]
    with pytest.raises(ValueError, match="1 row of X"):
        fingerprint.set_params(errors="raise").transform([None])


def test_no_rows_and_no_columns():
    assert FragmentFingerprint(1).fit(["CO"]).transform([]).shape == (0, 1)
    assert FragmentFingerprint(2).fit(["CO", "NN"]).transform(["CO"]).shape == (1, 0)


def test_it_clones_and_pickles():
    fingerprint = FragmentFingerprint(0.1, atom_label=["element", "charge"], rings=True)
    matrix = fingerprint.fit(TRAINING).transform(UNSEEN)
    assert clone(fingerprint).get_params() == fingerprint.get_params()
    with pytest.raises(NotFittedError):
        clone(fingerprint).transform(UNSEEN)
    revived = pickle.loads(pickle.dumps(fingerprint)).set_params(atom_label=None)
    assert matrix.nnz > (revived.transform(UNSEEN) != matrix).nnz == 0


def test_a_grid_search_learns_which_molecules_are_acids():
    acid = Chem.MolFromSmarts("C(=O)O")
    X = pd.Series(TRAINING, index=[0] * len(TRAINING))
    y = [Chem.MolFromSmiles(text).HasSubstructMatch(acid) for text in X]
    pipeline = make_pipeline(FragmentFingerprint(), RidgeClassifier())
    search = GridSearchCV(pipeline, {"fragmentfingerprint__max_edges": [1, 2]}, cv=3).fit(X, y)
    assert search.best_score_ > 0.95
    names, model = search.best_estimator_[:-1].get_feature_names_out(), search.best_estimator_[-1]
    assert names[model.coef_.argmax()] == "[#6](=[#8])-[#8]"


@pytest.mark.parametrize("column", ["smiles", ["smiles"]])
def test_one_column_of_a_table(column):
    frame = pd.DataFrame({"smiles": ["CO", "CCO"], "weight": [32, 46]})
    columns = make_column_transformer((FragmentFingerprint(2), column), remainder="passthrough")
    assert columns.fit(frame).transform(frame).tolist() == [[1, 32], [1, 46]]
    with pytest.raises(ValueError, match="2 columns"):
        FragmentFingerprint().fit(frame)
