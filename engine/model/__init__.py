"""What a case, a declaration, a method and a result are, and the edits and scenarios of a case."""
