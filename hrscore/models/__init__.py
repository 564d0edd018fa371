"""The planning models, a package each, and what they share. ``protocol`` says what a model provides."""
