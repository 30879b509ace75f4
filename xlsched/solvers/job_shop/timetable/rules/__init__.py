"""What a booking must keep: one module a rule."""
