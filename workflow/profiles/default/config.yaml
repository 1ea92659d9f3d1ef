# For a laptop. `make run` and `oosmaint run` use it; plain `snakemake --cores N` gives the same results, and says more.
keep-going: true
quiet: [rules, host, reason]
