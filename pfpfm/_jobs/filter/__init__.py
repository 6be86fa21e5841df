"""The job of pfpfm-filter. Start at `filtering`."""
