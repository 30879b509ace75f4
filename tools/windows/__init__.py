"""Builds the portable folder for Windows, on Linux or on Windows."""
