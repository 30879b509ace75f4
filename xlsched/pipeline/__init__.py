"""Takes a book through the reader, the solvers, the check and the writer, which never import one another."""
