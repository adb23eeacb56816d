"""What the window shows, without Qt. All of it is read and changed on the window's thread only."""
