"""From a case to units. A unit is one manufactured gearbox: one draw of every uncertain input."""
