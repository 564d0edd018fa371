"""Numbers as text, in a form that suits both languages."""


def number(value: float, digits: int = 0) -> str:
    return f"{value:z,.{digits}f}"


def short_number(value: float, digits: int = 2) -> str:
    """With no zeros at the end: 15, 22.5."""
    return number(value, digits).rstrip("0").rstrip(".")


def significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def percent(share: float, digits: int = 1) -> str:
    """A share short of the whole never reads as 100%."""
    return f"{min(100 * share, 100 - 10**-digits) if share < 1 else 100 * share:z,.{digits}f}%"
