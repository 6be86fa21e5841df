"""Index construction from the prefix-free parse. `builder.build_index` runs the phases."""
