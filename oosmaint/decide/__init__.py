"""Answers built on the model, the searches and the simulator."""
