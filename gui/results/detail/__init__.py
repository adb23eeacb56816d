"""One design in detail."""
