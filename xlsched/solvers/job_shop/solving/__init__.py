"""The only door: picks the engines, shares out time and cores among them, and plans again."""
