"""Tables and a mapping → problems. Nothing here guesses what a table or a column is."""
