"""What a table can be, other than jobs with their times. Each module's `read` gives a Candidate, or None."""
