"""The microkernel proper: the roles, their hooks, the registry and the engine."""
