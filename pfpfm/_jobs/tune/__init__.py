"""The paper's experiment over w, p and pattern length, on a reference of the user's."""
