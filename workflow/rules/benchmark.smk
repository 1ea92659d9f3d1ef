rule find_benchmark:
    """The cheapest policy without servicing, by exact search."""
    output:
        "{run}/benchmark-{batch}.done",
    log:
        "{run}/benchmark-{batch}.log",
    shell:
        JOB


rule run_ga:
    """The same by the paper's GA, a run a seed."""
    output:
        "{run}/ga-{batch}.done",
    log:
        "{run}/ga-{batch}.log",
    shell:
        JOB
