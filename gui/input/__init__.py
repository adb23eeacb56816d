"""The input as editable tables, driven by the schema."""
