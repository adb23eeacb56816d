"""Studies: many runs, summed up in tables and charts."""
