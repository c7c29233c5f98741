"""Grid cities with nested speed zones, after Koç, Bektaş, Jabali and Laporte (2015)."""
