"""Pictures: of a function with its truncations, and of a benchmark."""
