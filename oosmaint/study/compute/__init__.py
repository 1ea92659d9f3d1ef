"""One module a stage. Each `compute(scenario, needs, threads, **options)` returns what the cache keeps, as JSON."""
