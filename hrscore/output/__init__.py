"""Output: results as readable text, exported files, links and scenario files."""
