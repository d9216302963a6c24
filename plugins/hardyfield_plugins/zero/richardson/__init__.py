"""Richardson's zero test. `oracle` teaches the algorithm, and names the other modules."""
