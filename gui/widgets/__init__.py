"""Parts that every pane shares."""
