"""Gathering cached results into labelled arrays. docs/results.md describes each cube."""
