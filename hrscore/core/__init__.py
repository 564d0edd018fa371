"""What every other package builds on: shared types, places, travel, prices, texts and the system."""
