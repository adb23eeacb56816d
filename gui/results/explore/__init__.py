"""The front: its charts, and the ways to choose from it."""
