# A Falcon 9 class launcher.

# Public facts. The payload is the best case to low orbit: a high or polar orbit, and a dispenser, leave less.
cost_musd: 67
payload_kg: 22800
capacity: null  # follows from satellite.dry_mass_kg unless you give it

# Our assumptions
processing_weeks: 12
mean_wait_weeks: 8
