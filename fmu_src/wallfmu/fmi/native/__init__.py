"""The runtime in C."""
