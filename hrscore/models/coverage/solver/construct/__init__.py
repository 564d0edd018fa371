"""First plans and exact allocation. Nothing here needs numba or Pyomo."""
