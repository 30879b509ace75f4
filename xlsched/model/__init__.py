"""Problems, schedules and results, with their scoring and feasibility. No input or output."""
