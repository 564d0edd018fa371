"""Land and names under maps, a dataset's places, and travel between them by road or by a fitted model."""
