"""The paper's three models in Pyomo. They are built here, and solved and read back in ``solve.mip``."""
