"""GOST 21354-87, for surface-hardened external gears. Its text was not available: see docs/method.md."""
