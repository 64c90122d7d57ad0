"""The calculation."""

import math

from pydantic import BaseModel, Field


class Savings(BaseModel):
    principal: float = Field(ge=0)
    rate: float = Field(ge=0, le=100, description="Nominal, in per cent a year")
    years: int = Field(ge=1, le=50)
    periods: int = Field(ge=1, le=365, description="In a year")
    payment: float = Field(ge=0, description="At the end of each period")

    @property
    def rate_per_period(self) -> float:
        return self.rate / 100 / self.periods

    def gain(self, years: int) -> float:
        """(1 + i)^n - 1, in a form that keeps its digits when i is small."""
        return math.expm1(years * self.periods * math.log1p(self.rate_per_period))

    def paid_in(self, years: int) -> float:
        return self.principal + self.payment * self.periods * years

    def balance(self, years: int) -> float:
        if self.rate_per_period == 0:
            return self.paid_in(years)
        gain = self.gain(years)
        return self.principal * (1 + gain) + self.payment * gain / self.rate_per_period
