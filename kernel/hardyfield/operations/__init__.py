"""The operations: each takes a field and a problem, and gives a result."""
