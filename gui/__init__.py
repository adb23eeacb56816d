"""The window. `gui.state` holds what it shows, free of Qt; the other modules only show it."""
