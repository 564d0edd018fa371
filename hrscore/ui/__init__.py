"""The dashboard. No other package imports Streamlit."""

from hrscore.core.system.memory import share_one_heap

# A host that runs app.py itself, as Community Cloud does, gets here before any table is made.
share_one_heap()
