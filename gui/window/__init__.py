"""The frame around the pages: menus, the run bar, notices, and opening and saving."""
