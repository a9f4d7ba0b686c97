"""Published models that give a bubble point directly, in place of the equation of state."""
