"""Planning again: what a book asks for, what a previous result says, and what comes of the two."""
