"""Running solves: the cache of results, and the worker process that serves the app."""
