"""Searches for special kinds of shop. Each stays only while a benchmark shows that it beats the general one there."""
