"""From cells to fields, for official files and own tables alike: one mapper and one vocabulary."""
