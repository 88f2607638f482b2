"""The program's version, stamped on results and partial sums."""

__version__ = "0.2.0"
