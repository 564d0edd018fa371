"""Compiles the kernels."""


def start() -> None:
    """There is nothing to compile yet."""
