"""The answers to a planner's questions, in words and as sheets."""
