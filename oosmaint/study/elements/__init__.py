"""From published orbital elements to a scenario file."""
