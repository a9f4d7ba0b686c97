"""The measured tables, the training that rebuilds the shipped parameters from them, and their validation."""
