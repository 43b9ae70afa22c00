"""The physics. It needs numpy alone, because it also runs inside a pythonfmu FMU."""
