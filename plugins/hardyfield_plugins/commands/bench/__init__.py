"""Back ends compared on a suite of requests."""
