"""Planning years together: under a later year's given count, or with look-ahead."""
