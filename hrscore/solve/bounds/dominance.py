"""Row dominance: a cover row that holds all the sites of another is met whenever that one is."""

import numpy as np
from scipy.sparse import csr_array

from hrscore.solve.kernels.basics import index_arrays
from hrscore.solve.kernels.dominance import strike_implied


def essential_rows(rows: csr_array) -> csr_array:
    """The cover rows that no other implies."""
    by_site, keep = rows.T.tocsr(), np.ones(rows.shape[0], bool)
    order = np.argsort(np.diff(rows.indptr), kind="stable")
    rows.sort_indices()
    strike_implied(order, *index_arrays(rows), *index_arrays(by_site), keep)
    return rows[np.flatnonzero(keep)]
