"""One line contact by every deep contact method: safety factors, the life, and the case depth that it needs."""
