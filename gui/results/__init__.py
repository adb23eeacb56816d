"""The results page: explore the front, choose, compare and edit designs."""
