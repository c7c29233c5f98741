"""Plans for networks of two echelons, and the methods that find them."""
