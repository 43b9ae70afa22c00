"""An EnergyPlus building with some of its walls computed by FMUs. Needs the extra `energyplus`."""

from .cosimulation import Outcome, cosimulate

__all__ = ["Outcome", "cosimulate"]
