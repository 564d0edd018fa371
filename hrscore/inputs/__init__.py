"""Reading users' files and the bundled data into a Dataset."""
