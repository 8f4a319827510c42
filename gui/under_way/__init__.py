"""The Today menu and bar: reporting what happens, and replanning the rest of the day."""
