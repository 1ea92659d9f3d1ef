"""Spare-satellite policies for constellations, and whether on-orbit servicing pays."""
