"""Each objective's value for a draft, the best timing for it, and its lower bounds."""
