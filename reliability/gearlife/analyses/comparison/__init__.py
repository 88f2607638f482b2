"""One case by several standards, side by side."""
