"""The routing problem as a mixed-integer program."""
