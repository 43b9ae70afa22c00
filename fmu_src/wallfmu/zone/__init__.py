"""Rooms and thermal networks, built on the walls."""

from .network import Network, NetworkEquations
from .room import Mass, Zone
from .single_path import single_path

__all__ = ["Mass", "Network", "NetworkEquations", "Zone", "single_path"]
