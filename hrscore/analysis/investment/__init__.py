"""What is worked out from a programme: its ranking and its effects. ``appraisal`` is the way in."""
