"""Planning again. It turns a job shop as the book has it into the one that is left to plan, and solves that."""
