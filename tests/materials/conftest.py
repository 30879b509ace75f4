from tests.replanning.conftest import desk

__all__ = ["desk"]
