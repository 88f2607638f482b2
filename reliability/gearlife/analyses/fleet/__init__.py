"""Fleet screening: table -> fleet -> `plan`, `evaluate` and `combine`, as for one case -> ranking, counts, groups."""
