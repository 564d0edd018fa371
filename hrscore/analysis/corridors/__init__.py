"""What is worked out from the two corridor models: the stretches of each carriageway, and who can travel."""
