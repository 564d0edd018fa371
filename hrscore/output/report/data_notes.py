"""What every export says of its data."""

from hrscore.core.dataset import Dataset
from hrscore.core.saved_texts import printable


def data_warnings(dataset: Dataset, language: str = "en") -> list[str]:
    return [printable(warning.render(language)) for warning in dataset.warnings]
