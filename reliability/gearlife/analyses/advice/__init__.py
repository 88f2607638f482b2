"""Design advice: what drives the risk, and the smallest change that reaches the target."""

from gearlife.analyses.advice.steps import advise

__all__ = ["advise"]
