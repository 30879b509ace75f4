import os

from hypothesis import HealthCheck, settings

# Seeded, so that a run never fails by luck. `HYPOTHESIS_PROFILE=thorough` searches far wider.
settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), derandomize=False, max_examples=1500)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
