"""Uploading files, for every page that takes them: what was understood is shown before it is used."""
