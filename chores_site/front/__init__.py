"""What stands in front of the apps: the start page, and the frame around every page."""
