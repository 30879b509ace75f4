"""What one cell holds: a number, a length of time, a date, a name, a route or a header."""
