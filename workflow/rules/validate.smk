rule confirm_policies:
    """Simulate the policies that the exact search chose."""
    input:
        plan.done("benchmark", "front"),
    output:
        "{run}/confirm-{batch}.done",
    log:
        "{run}/confirm-{batch}.log",
    shell:
        JOB


rule recommend_policies:
    """The cheapest policies that hold in simulation."""
    output:
        "{run}/recommend-{batch}.done",
    log:
        "{run}/recommend-{batch}.log",
    shell:
        JOB


rule validate_model:
    """The model against simulation on random instances."""
    output:
        "{run}/validate-{batch}.done",
    log:
        "{run}/validate-{batch}.log",
    shell:
        JOB
