rule aggregate_cubes:
    """Gather the results into NetCDF cubes and summary.csv."""
    input:
        plan.results(),
    output:
        "{run}/aggregate-{batch}.done",
    log:
        "{run}/aggregate-{batch}.log",
    shell:
        JOB
