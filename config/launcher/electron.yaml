# @package _global_
# An Electron class launcher.
launcher:
  # Public facts. The payload is the best case to low orbit.
  cost_musd: 7.5
  payload_kg: 300
  capacity: null  # follows from satellite.dry_mass_kg unless you give it

  # Our assumptions: a dedicated small launcher is quick to book.
  processing_weeks: 4
  mean_wait_weeks: 2

# Launches of one or two satellites can keep up only when they feed many small parking orbits.
bounds:
  parking_orbits: [1, 200]
