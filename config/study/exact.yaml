# The exact search alone, on one case: the one to use for large grids.
name: exact
deals: {enabled: false}
confirmation: {enabled: false}
