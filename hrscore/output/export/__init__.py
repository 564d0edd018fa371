"""Plans as files for other programs and for print."""
