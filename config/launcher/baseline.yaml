# Kim et al., Table 8.
cost_musd: 67
capacity: 40
processing_weeks: 12
mean_wait_weeks: 8
