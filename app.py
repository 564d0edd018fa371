"""The dashboard: ``streamlit run app.py``."""

from hrscore.ui.frame import show_app

show_app()
