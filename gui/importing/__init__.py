"""Opening a sheet in the window: the screen that confirms it, the questions after it, and remembered layouts."""
