"""The rows of the tables and PAF files that several jobs write."""
