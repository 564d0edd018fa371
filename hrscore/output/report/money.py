"""Amounts, which are held in dollars, as people read and type them: in dollars or in won."""

import math
from dataclasses import dataclass
from typing import Literal, Self

from hrscore.core.cost_settings import CostSettings
from hrscore.core.formatting import number, short_number, significant
from hrscore.core.texts import message

#: Korean counts in powers of 10,000, English in powers of 1,000.
_STEPS = {
    "en": ((1e12, "words.amount_huge"), (1e9, "words.amount_large"), (1e6, "words.amount_medium")),
    "ko": ((1e12, "words.amount_huge"), (1e8, "words.amount_large"), (1e4, "words.amount_medium")),
}
_SMALLEST_SHORTENED = 1e6
#: By currency and language: the unit of a station's price, a budget or a chart's axis.
_LARGE_UNITS = {("usd", "en"): 1e6, ("usd", "ko"): 1e6, ("krw", "en"): 1e9, ("krw", "ko"): 1e8}


@dataclass(frozen=True)
class Unit:
    """A unit of money in which a field is typed or a column is shown. ``usd`` is its value in dollars."""

    name: str
    usd: float

    def shown(self, usd: float) -> float:
        return round(usd / self.usd, 6)

    def about(self, usd: float, digits: int = 3) -> float:
        return significant(usd / self.usd, digits)

    def amount_usd(self, typed: float) -> float:
        return significant(typed * self.usd, 12)

    def budget_usd(self, typed: float) -> float:
        """A typed budget in dollars, rounded up to a cent.

        Prices are rounded down, so that a budget of ten times the price in won still buys ten stations.
        """
        return math.ceil(self._cents(typed)) / 100

    def price_usd(self, typed: float) -> float:
        return math.floor(self._cents(typed)) / 100

    def _cents(self, typed: float) -> float:
        return significant(100 * typed * self.usd, 14)


@dataclass(frozen=True)
class Money:
    language: str
    currency: Literal["usd", "krw"] = "usd"
    #: The exchange rate: units of the currency to one dollar.
    per_usd: float = 1.0

    @classmethod
    def of(cls, settings: CostSettings, language: str) -> Self:
        if settings.currency == "krw" or (settings.currency == "auto" and language == "ko"):
            return cls(language, "krw", settings.krw_per_usd)
        return cls(language)

    @property
    def unit(self) -> Unit:
        """A dollar or a won."""
        return Unit(message(f"words.unit_{self.currency}").render(self.language), 1 / self.per_usd)

    @property
    def large_unit(self) -> Unit:
        name = message(f"words.large_unit_{self.currency}").render(self.language)
        return Unit(name, _LARGE_UNITS[self.currency, self.language] / self.per_usd)

    def text(self, usd: float) -> str:
        """An exact amount as text, such as a price that was typed or a multiple of it."""
        return self._words(usd * self.per_usd)

    def about(self, usd: float, digits: int = 3) -> str:
        """An estimate as text, rounded to ``digits`` significant digits. NaN gives a dash."""
        return "–" if math.isnan(usd) else self._words(significant(usd * self.per_usd, digits))

    def change(self, usd: float) -> str:
        """A difference between two estimates, with its sign."""
        sign = "+" if usd > 0 else "−" if usd < 0 else ""
        return sign + self.about(abs(usd), 2)

    def won(self, typed: float | None, unit: Unit) -> float | None:
        """A typed amount in won, or None if it is blank or 0, or if the currency is the dollar."""
        return typed * unit.usd * self.per_usd if typed and self.currency == "krw" else None

    def between(self, low_usd: float, high_usd: float) -> str:
        return self._words(*dict.fromkeys(significant(usd * self.per_usd, 2) for usd in (low_usd, high_usd)))

    def _words(self, *amounts: float) -> str:
        """One amount, or the two ends of a range. Korean has a space before 원 only after a word."""
        figures = message("words.range_mark").render(self.language).join(map(self._figure, amounts))
        key = "in" if figures[-1].isdigit() else "shortened"
        return message(f"words.{key}_{self.currency}", amount=figures).render(self.language)

    def _figure(self, amount: float) -> str:
        for step, key in _STEPS[self.language]:
            if abs(amount) >= max(step, _SMALLEST_SHORTENED):
                return message(key, amount=short_number(amount / step)).render(self.language)
        return number(amount) if abs(amount) >= 100 else short_number(amount, 2 if abs(amount) >= 1 else 4)
