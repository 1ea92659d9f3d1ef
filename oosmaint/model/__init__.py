"""The scenario and the analytical model of Kim et al. (arXiv:2512.18985), whose equation numbers are cited."""
