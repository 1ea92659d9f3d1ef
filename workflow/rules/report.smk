rule draw_report:
    """Draw the figures and report.html from the cubes."""
    input:
        plan.done("aggregate"),
    output:
        "{run}/report-{batch}.done",
    log:
        "{run}/report-{batch}.log",
    threads: 4
    shell:
        JOB
