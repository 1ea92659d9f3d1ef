# How sure is the saving? The servicing inputs span the paper's cases (Table 13); the launch cost is our assumption.
name: uncertainty
deals: {enabled: false}
confirmation: {enabled: false}
uncertainty:
  samples: 1024
  inputs:
    servicing.serviceable_fraction: [0.1, 0.5]
    servicing.min_cost_musd: {distribution: loguniform, low: 0.25, high: 1}
    servicing.ideal_mttr_weeks: {distribution: loguniform, low: 1, high: 4}
    servicing.cost_scale: {distribution: loguniform, low: 0.5, high: 2}
    servicing.cost_exponent: {distribution: loguniform, low: 0.5, high: 2}
    launcher.cost_musd: {distribution: triangular, low: 15, mode: 67, high: 90}
