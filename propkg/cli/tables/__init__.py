"""Calculate a file of states, a chunk of rows at a time, so that memory does not grow with the file."""
