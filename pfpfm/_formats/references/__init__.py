"""Reference files, whole or restricted to regions."""
