"""Searches for the best policy: the exact one, and the published GA and NSGA-II."""
