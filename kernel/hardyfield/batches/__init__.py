"""Many requests: streamed, in order, in worker processes that can be stopped."""
