"""Case splits on parameters, by replaying a computation along each branch."""
