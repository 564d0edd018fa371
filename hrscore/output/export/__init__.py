"""Plans as files for other programs and for print, and example tables to fill in."""
