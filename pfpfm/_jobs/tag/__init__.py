"""The job of pfpfm-tag. Start at `tagging`."""
