# Kim et al., Table 9. The paper offers these as plausible guesses.
serviceable_fraction: 0.25
min_cost_musd: 0.5
ideal_mttr_weeks: 2
cost_scale: 1
cost_exponent: 1
