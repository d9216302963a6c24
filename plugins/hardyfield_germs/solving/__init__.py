"""From a problem to its result: the limit point, and a run for each region of the parameters."""
