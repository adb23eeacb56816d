"""What every chart in the window shares."""
