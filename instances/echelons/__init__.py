"""Networks of two echelons: terminals, reloading points and customers."""
