"""The menu, sidebar, caption and notices around every page. ``frame`` is the entry point."""
