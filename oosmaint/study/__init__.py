"""From configuration files to cubes: composing, planning, caching and aggregating."""
