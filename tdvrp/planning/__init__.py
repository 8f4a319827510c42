"""From the register to a day, and back: deriving days, taking in their edits, planning weeks and closing days."""
