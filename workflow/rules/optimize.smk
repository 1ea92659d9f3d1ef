rule find_front:
    """The exact front with servicing."""
    input:
        plan.done("benchmark"),
    output:
        "{run}/front-{batch}.done",
    log:
        "{run}/front-{batch}.log",
    shell:
        JOB


rule run_nsga2:
    """The same by the paper's NSGA-II, a run a seed."""
    input:
        plan.done("benchmark", "ga"),
    output:
        "{run}/nsga2-{batch}.done",
    log:
        "{run}/nsga2-{batch}.log",
    shell:
        JOB


rule find_deals:
    """Price and policy under three markets."""
    input:
        plan.done("benchmark"),
    output:
        "{run}/deals-{batch}.done",
    log:
        "{run}/deals-{batch}.log",
    shell:
        JOB
