"""The event simulator, its statistics, and the validation of the model against it."""
