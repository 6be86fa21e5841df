"""Reading and writing sequence files. Formats are told by content, never by name."""
