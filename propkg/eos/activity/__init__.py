"""Activity coefficients of liquids from their functional groups."""
