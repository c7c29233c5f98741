"""What a policy for electric vans does to a fleet, and to society (Mirhedayatian, chapter 7)."""
