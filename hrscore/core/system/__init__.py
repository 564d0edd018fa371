"""What the product needs of the operating system: paths, files, memory and child processes."""
