"""A module for each job: typed options in, a summary out."""
