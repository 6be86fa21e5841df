"""A run's totals, and the summaries and plots made of them."""
