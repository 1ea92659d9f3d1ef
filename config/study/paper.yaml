# Kim et al. in full: the cases of Table 13, under its numbers, and the validation of Section 3.
name: paper
cases:
  baseline: {}
  "1-1": {servicing.serviceable_fraction: 0.5}
  "1-2": {servicing.serviceable_fraction: 0.1}
  "2-1": {servicing.min_cost_musd: 1}
  "2-2": {servicing.min_cost_musd: 0.25}
  "3-1": {servicing.ideal_mttr_weeks: 1}
  "3-2": {servicing.ideal_mttr_weeks: 4}
  "4-1": {servicing.cost_scale: 2}
  "4-2": {servicing.cost_scale: 0.5}
  "5-1": {servicing.cost_exponent: 2}
  "5-2": {servicing.cost_exponent: 0.5}
seeds: [1, 2, 3]
genetic: {enabled: true, population: 400, generations: 200}
deals: {enabled: true}
confirmation: {enabled: true}
validation: {enabled: true, instances: 100, required_fill_rates: [0.98, 0.95, 0.9], runs: 100, years: 60}
