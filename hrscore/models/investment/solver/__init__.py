"""Finding programmes and proving bounds. ``engine`` is the way in."""

#: Part of every cache key. Raise it whenever the same problem could get another programme.
INVESTMENT_VERSION = "1"
