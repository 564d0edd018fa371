"""A verified result with its data, and settings, figures and colours as people read them."""
