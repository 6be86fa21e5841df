"""What every layer uses: errors, the limits of the machine, memory pages and spans."""
