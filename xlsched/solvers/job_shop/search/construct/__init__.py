"""First plans, from dispatch rules."""
