"""Why a job shop has no plan, by cell."""
