"""Figures and the HTML page, drawn from cubes alone."""
